// The build copies this beside the bundled command. Compiling the bundle takes a third of each start, so V8's code is kept.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

const scripts = new Map();
// Another Node finds no cache, and compiles as usual.
const cacheOf = (source) => `${source}.${process.version}-${process.arch}.cache`;

/** Runs the text in the file `source` as the body of a CommonJS module. */
exports.load = (source, module, require) => {
  const cachedData = existsSync(cacheOf(source)) ? readFileSync(cacheOf(source)) : undefined;
  const script = new Script(readFileSync(source, 'utf8'), { filename: source, cachedData });
  scripts.set(source, script);
  script.runInThisContext()(module.exports, require, module, module.filename, module.path);
};

/** Only the build calls this, so a command writes nothing where it is installed. */
exports.save = () => {
  for (const [source, script] of scripts) writeFileSync(cacheOf(source), script.createCachedData());
};
