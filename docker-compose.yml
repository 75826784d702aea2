# Not yet tried on a Docker engine. See docs/operating.md.
x-retro: &retro
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://retro:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, of letters and digits}@postgres/retro
    REDIS_URL: redis://redis:6379
    SMTP_URL: ${SMTP_URL:-}
    RETRO_SCHEDULE: ${RETRO_SCHEDULE:-}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: retro
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, of letters and digits}
    volumes: ['ledger:/var/lib/postgresql']
    healthcheck:
      test: ['CMD', 'pg_isready', '-h', '127.0.0.1', '-U', 'retro']
      interval: 5s

  # It only wakes workers, so it needs no volume.
  redis:
    image: redis:7.2
    restart: unless-stopped
    command: ['redis-server', '--save', '', '--maxmemory-policy', 'noeviction']
    healthcheck:
      test: ['CMD', 'redis-cli', 'ping']
      interval: 5s

  api:
    <<: *retro
    command: ['serve', '--host', '0.0.0.0', '--no-worker']
    ports: ['127.0.0.1:3000:3000']

  worker:
    <<: *retro
    command: ['worker']
    deploy: { replicas: 2 }

volumes:
  ledger:
