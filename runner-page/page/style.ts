export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --text: #1f2328; --faint: #636c76; --line: #e1e4e8; --wash: #f5f6f8; --pass: #1a7f37; --fail: #c92a2a; --busy: #0b62d0 }
@media (prefers-color-scheme: dark) {
  :root { --page: #15181d; --text: #e4e7eb; --faint: #98a1ad; --line: #2c313a; --wash: #1e2229; --pass: #56c271; --fail: #ff8585; --busy: #6cb0ff }
}
body { margin: 0 auto; padding: 24px; max-width: 1100px; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif }
h1 { margin: 0; font-size: 19px; overflow-wrap: anywhere }
.summary { margin: 4px 0 20px; color: var(--faint); white-space: pre-wrap }
main { display: flex; flex-wrap: wrap; gap: 24px; align-items: flex-start }
ul { flex: 1 1 360px; min-width: 0; margin: 0; padding: 0; list-style: none; border-top: 1px solid var(--line) }
li { border-bottom: 1px solid var(--line) }
button { font: inherit; color: inherit }
button:enabled { cursor: pointer }
.test { display: flex; gap: 10px; width: 100%; padding: 7px 8px; border: 0; background: none; text-align: left }
.test:enabled:hover { background: var(--wash) }
.mark { flex: none; width: 1em; text-align: center }
.name { flex: 1; overflow-wrap: anywhere }
.state, .skipped, .pending, figcaption { color: var(--faint) }
.state, figcaption { font-size: 13px }
.passed .mark { color: var(--pass) }
.failed .mark, .failed .state { color: var(--fail) }
.running .mark { color: var(--busy) }
pre { margin: 0 8px 10px 33px; padding: 8px 12px; border-left: 3px solid var(--fail); background: var(--wash); font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere }
figure { margin: 0; max-width: 100% }
canvas { display: block; max-width: 100%; outline: 1px solid var(--line); background: repeating-conic-gradient(var(--wash) 0 25%, var(--page) 0 50%) 0 0 / 16px 16px }
figcaption { margin-top: 6px }
.paused { display: flex; gap: 16px; align-items: center; justify-content: space-between; padding: 10px 14px; border-radius: 6px; background: var(--wash) }
.start { flex: none; padding: 6px 14px; border: 0; border-radius: 6px; background: var(--busy); color: var(--page); font-weight: 600 }
`
