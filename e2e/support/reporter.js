// Writes what a reporter is told as plain JSON, for the tests to judge from outside.
import { writeFileSync } from 'node:fs'
import { relative } from 'node:path'
import { stripVTControlCharacters } from 'node:util'

export default class {
  logs = new Map()

  onInit(vitest) {
    this.root = vitest.config.root
  }

  onUserConsoleLog({ taskId, content }) {
    this.logs.set(taskId, (this.logs.get(taskId) ?? '') + content)
  }

  onTestRunEnd(modules, unhandled) {
    const errors = (list = []) =>
      list.map(({ name, message, diff, stack = '' }) => ({
        name,
        message: stripVTControlCharacters(message),
        diff: diff && stripVTControlCharacters(diff),
        frames: [...stack.matchAll(/^ +at (?:(.*?) \()?(\/.*):(\d+):(\d+)\)?$/gm)].map(
          ([, method, file, line, column]) => ({
            method,
            file: relative(this.root, file),
            line: Number(line),
            column: Number(column),
          }),
        ),
      }))
    const place = (module) => ({ project: module.project.name, file: relative(this.root, module.moduleId) })
    const common = (task, list) => ({
      errors: errors(list),
      logs: this.logs.get(task.id) ?? '',
      location: task.location,
      meta: task.meta(),
    })

    const report = {
      unhandled: errors(unhandled),
      files: modules.map((module) => ({
        ...place(module),
        ...common(module, module.errors()),
        state: module.state(),
      })),
      suites: modules.flatMap((module) =>
        [...module.children.allSuites()].map((suite) => ({
          ...place(module),
          ...common(suite, suite.errors()),
          name: suite.fullName,
          state: suite.state(),
        })),
      ),
      tests: modules.flatMap((module) =>
        [...module.children.allTests()].map((test) => ({
          ...place(module),
          ...common(test, test.result().errors),
          id: test.id,
          fileId: module.id,
          name: test.fullName,
          state: test.result().state,
          note: test.result().note,
          mode: test.options.mode,
          duration: test.diagnostic()?.duration,
          retries: test.diagnostic()?.retryCount,
          annotations: test
            .annotations()
            .map(({ message, type, attachment }) => ({ message, type, attachment })),
        })),
      ),
    }
    this.logs.clear()
    writeFileSync(process.env.E2E_REPORT, JSON.stringify(report))
  }
}
