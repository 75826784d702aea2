import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const GLOBALS = 'Math, Number, BigInt, String, Object, Array, Map, Set, JSON, Float64Array, Int32Array, BigInt64Array';

/** In Jest's sandbox a global is looked up many times more slowly than a constant, and numerical code lives on these. */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${GLOBALS} } = globalThis;`, this.context);
  }
}
