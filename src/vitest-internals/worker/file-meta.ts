interface Runner {
  getCurrentSuite(): { file: { meta: object } }
}

/** Calls `use` with the `meta` of the test file that is being set up, as early as the version allows. */
export function withFileMeta(vitest: typeof import('vitest'), use: (meta: object) => unknown): void {
  const { TestRunner } = vitest as unknown as { TestRunner?: Runner }
  if (TestRunner) use(TestRunner.getCurrentSuite().file.meta)
  // Vitest 3 shows the file only to its hooks.
  else vitest.beforeAll((file) => void use((file as unknown as { meta: object }).meta))
}
