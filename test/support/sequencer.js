import Sequencer from '@jest/test-sequencer';

const LONG = /[\\/](books|browser|simulation)[\\/]/;

/** On a clean clone Jest goes by the size of each file, and a short file with a long test would run last and alone. */
export default class extends Sequencer {
  sort(tests) {
    const sorted = super.sort(tests);
    return [...sorted.filter(({ path }) => LONG.test(path)), ...sorted.filter(({ path }) => !LONG.test(path))];
  }
}
