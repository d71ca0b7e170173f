// An entry file is held to the user's `--noUnsafe`; a library file that it re-exports is not.
import './wasi'
export * from './exports'
export * from './guards'
