import { readFileSync, readdirSync } from 'node:fs'

export const onLinux = process.platform === 'linux'

function read(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'latin1')
  } catch {
    return ''
  }
}

/** Linux only. */
function allProcesses() {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      const stat = read(pid, 'stat')
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
      if (!stat || fields[0] === 'Z') return []
      return {
        pid: Number(pid),
        parent: Number(fields[1]),
        ticks: Number(fields[11]) + Number(fields[12]),
        command: read(pid, 'cmdline').replaceAll('\0', ' '),
      }
    })
}

/** The processes that a child of ours started, however deep. */
export function descendants(pid, all = allProcesses()) {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...descendants(child.pid, all)])
}

/** The processor time that a child of ours and its descendants have used, in hundredths of a second. */
export function ticksOf(pid) {
  const all = allProcesses()
  return [all.find((each) => each.pid === pid), ...descendants(pid, all)].reduce(
    (sum, { ticks }) => sum + ticks,
    0,
  )
}

export const survivors = (processes) =>
  allProcesses().filter(({ pid }) => processes.some((each) => each.pid === pid))
