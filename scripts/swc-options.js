/** How SWC compiles the source, for the build and for the tests alike. */
export const JSC = {
  target: 'es2023',
  parser: { syntax: 'typescript', decorators: true },
  transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: true },
  keepClassNames: true,
  experimental: { keepImportAttributes: true },
};
