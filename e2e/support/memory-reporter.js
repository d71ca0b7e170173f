import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc')

/** Prints megabytes after each run. The collector runs first, or its timing would pass for a leak. */
export default class MemoryReporter {
  onTestRunEnd() {
    collectGarbage()
    const { heapUsed, external, rss } = process.memoryUsage()
    console.log(`live ${(heapUsed + external) / 2 ** 20} resident ${rss / 2 ** 20}`)
  }
}
