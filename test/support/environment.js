import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** In Jest's sandbox a global is looked up many times more slowly than a constant, and numerical code lives on these. */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext('const { Math, Number, BigInt, Float64Array } = globalThis;', this.context);
  }
}
