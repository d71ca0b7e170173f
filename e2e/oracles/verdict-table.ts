// Turns a table of assertions into one AssemblyScript file that prints the verdict of each.
// A test for every assertion would take minutes, so each runs inside a `toThrow` that always holds.
//
// A group is `{ type, values }`, with each value as `{ source }`. A row is `{ subjects, operands, calls }`:
// two groups, and calls such as `toBe(b)`, in which `b` is the operand. A row without `operands` has none.

const HARNESS = `
let subject = 0, operand = 0, call = 0, negated = false, passed = false
let assertion: () => void = () => {}

function judge(row: i32, subjects: i32, operands: i32, calls: i32, run: () => void): void {
  const verdicts = new Array<i32>()
  assertion = run
  for (subject = 0; subject < subjects; subject++)
    for (operand = 0; operand < operands; operand++)
      for (call = 0; call < calls; call++)
        for (let turn = 0; turn < 2; turn++) {
          negated = turn == 1
          passed = false
          const stack = __stack_pointer
          expect(() => { assertion(); passed = true; unreachable() }).toThrow()
          // as-pect loses a piece of the stack with each error.
          __stack_pointer = stack
          verdicts.push(i32(passed))
        }
  console.log('row ' + row.toString() + ' is ' + verdicts.join(''))
}`

/** The values of all groups are made once, so a subject can be its own operand. */
export function sourceOf(rows) {
  const groups = [...new Set(rows.flatMap((row) => [row.subjects, row.operands ?? row.subjects]))]
  const nameOf = (group) => `values${groups.indexOf(group)}`
  const declare = (group) =>
    `const ${nameOf(group)}: Array<${group.type}> = [${group.values.map(({ source }) => source).join(', ')}]`
  const testOf = ({ subjects, operands, calls }, row) => `
test('row ${row}', () => {
  judge(${row}, ${subjects.values.length}, ${operands?.values.length ?? 1}, ${calls.length}, () => {
    const plain = expect<${subjects.type}>(${nameOf(subjects)}[subject])
    const it = negated ? plain.not : plain
    ${operands ? `const b = ${nameOf(operands)}[operand]` : ''}
    ${calls.map((text, index) => `if (call == ${index}) it.${text}`).join('\n    ')}
  })
})`
  return [HARNESS, ...groups.map(declare), ...rows.map(testOf)].join('\n')
}

/** Every assertion of the table, with the verdict that a run printed for it in `output`. */
export function readVerdicts(rows, output) {
  const printed = new Map([...output.matchAll(/row (\d+) is ([01]+)/g)].map(([, row, bits]) => [+row, bits]))
  return rows.flatMap(({ subjects, operands, calls }, row) => {
    const cases = subjects.values.flatMap((subject) =>
      (operands?.values ?? [undefined]).flatMap((operand) =>
        calls.flatMap((call) => [false, true].map((negated) => ({ subject, operand, call, negated }))),
      ),
    )
    if (printed.get(row)?.length !== cases.length) throw new Error(`Row ${row} lacks verdicts:\n${output}`)
    return cases.map((each, index) => ({
      ...each,
      text: `expect<${subjects.type}>(${each.subject.source})${each.negated ? '.not' : ''}.${each.call.replace(/\bb\b/, each.operand?.source)}`,
      passed: printed.get(row)[index] === '1',
    }))
  })
}
