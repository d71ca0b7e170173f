import { readFileSync, readdirSync } from 'node:fs'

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

export const survivors = (processes) =>
  allProcesses().filter(({ pid }) => processes.some((each) => each.pid === pid))
