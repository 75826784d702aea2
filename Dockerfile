FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
# The optional packages are the embedded database, which a container with DATABASE_URL does not need.
RUN npm run build && npm prune --ignore-scripts --omit=dev --omit=optional

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
USER node
ENTRYPOINT ["node", "dist/bin/retro.cjs"]
CMD ["serve", "--host", "0.0.0.0"]
