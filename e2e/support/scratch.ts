import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** One folder for all the projects of a run, removed at its end. */
export default function setup(project) {
  const scratch = mkdtempSync(join(tmpdir(), 'e2e-'))
  project.provide('scratch', scratch)
  return () => process.env.KEEP_SCRATCH || rmSync(scratch, { recursive: true, force: true })
}
