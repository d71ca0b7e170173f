export class Complex {
  constructor(
    readonly re: f64,
    readonly im: f64,
  ) {}

  /** Reads `1.5`, `2i` or `-0.75+0.1i`. */
  static parse(text: string): Complex {
    const split = max(text.lastIndexOf('+'), text.lastIndexOf('-'))
    const isImaginary = text.endsWith('i')
    const re = !isImaginary ? parseFloat(text) : split > 0 ? parseFloat(text.slice(0, split)) : 0
    const im = isImaginary ? parseFloat(text.slice(max(split, 0))) : 0
    if (isNaN(re) || isNaN(im)) throw new SyntaxError(`"${text}" is not a complex number`)
    return new Complex(re, im)
  }

  get magnitude(): f64 {
    return sqrt(this.re * this.re + this.im * this.im)
  }

  times(other: Complex): Complex {
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re)
  }
}
