export function add(a: i32, b: i32): i32 {
  return a + b
}

export function initials(name: string): string {
  if (name == '') throw new Error('a name is needed')
  return name
    .split(' ')
    .map<string>((word: string) => word.charAt(0))
    .join('')
}
