import { expect, test } from 'vitest'
import { Project, REPO } from './run.ts'

const checkout = new Project(REPO)
const namesIn = (file) => checkout.read(file).match(/\w+(?=,| \})/g)
const including = (names) => expect.arrayContaining(names.split(' '))

test('the package exports all that releases have exported', async () => {
  expect(Object.keys(JSON.parse(checkout.read('package.json')).exports)).toEqual(
    including('. ./assembly ./globals ./as-pect ./package.json'),
  )
  expect(Object.keys(await import(checkout.path('dist/src/index.js')))).toEqual(['assemblyscript'])
  expect(namesIn('dist/src/index.d.ts')).toEqual(
    including('EngineName EngineOptions ImportsContext ImportsFactory ImportsUtils Options assemblyscript'),
  )
  expect(namesIn('assembly/index.ts')).toEqual(
    including(
      'BenchOptions DEFAULT_TEST_OPTIONS Expectation Fixture HookCallback MapEntry Matcher ScreenshotOptions Spy SuiteCallback ' +
        'TestCallback TestContext TestOptions afterAll afterEach aroundEach beforeAll beforeEach bench blackbox canvas currentEngine ' +
        'debug describe entry equalTo expect fixture having it mapEntry markup pixels show test vi',
    ),
  )
})
