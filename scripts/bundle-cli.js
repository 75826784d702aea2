// Loading Nest and TypeORM file by file takes over a second, so the command is bundled. Their licences go beside it.
import { build } from 'vite';
import { addCodeCache } from './code-cache/add.js';

// These read files of their own, or are loaded too seldom to matter.
const EXTERNAL = [
  'ioredis',
  'pdfmake',
  'fontkit',
  'nodemailer',
  'piscina',
  'pino',
  'prom-client',
  'iconv-lite',
  'swagger-ui-dist',
];
// Nest and TypeORM ask for these only when they are used.
const ABSENT =
  /^(@nestjs\/(microservices|websockets)|@fastify\/|class-(transformer|validator)|pg-native|expo-sqlite|react-native)/;

await build({
  logLevel: 'error',
  ssr: { noExternal: true, external: EXTERNAL },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/bin',
    // Less text is parsed at each start. Functions keep their names, so a stack trace can still be read.
    minify: true,
    license: { fileName: 'licences.md' },
    rolldownOptions: {
      input: { retro: 'dist/apps/cli/src/main.js' },
      external: [ABSENT],
      // CommonJS starts sooner. Migrations and entities are known by the names of their classes.
      output: {
        format: 'cjs',
        entryFileNames: 'retro.cjs',
        chunkFileNames: '[name]-[hash].cjs',
        keepNames: true,
        comments: false,
        // Code that comes from the cache has no import().
        dynamicImportInCjs: false,
      },
    },
  },
});
addCodeCache('dist/bin', 'retro.cjs');
