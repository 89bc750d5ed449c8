// How each kind of block is laid out. filter.lua writes the calls.
#let navy = rgb("#14496b")
#let muted = rgb("#56616a")
#let alarm = rgb("#a33c00")

#let report-title(body) = block(above: 0pt, below: 1.1em, inset: (top: 4mm), {
  set par(leading: 0.45em)
  text(size: 21pt, weight: "bold", fill: navy, body)
})
#let authors(body) = block(text(size: 12pt, body))
#let particulars(body) = block(text(size: 10pt, fill: muted, body))
#let lead-in(body) = block(sticky: true, above: 1.15em, body)

#let contents() = block(above: 2em, breakable: false, {
  text(size: 12pt, weight: "bold", fill: navy)[Contents]
  set text(size: 10pt)
  show link: set text(fill: black)
  outline(title: none, depth: 1)
})

#let notice(warning: false, title, body) = context {
  let colour = if warning { alarm } else { navy }
  let content = {
    set text(size: 10pt)
    set par(spacing: 0.75em)
    block(sticky: true, text(weight: "bold", fill: colour, title))
    body
  }
  block(
    width: 100%,
    inset: (x: 10pt, y: 8pt),
    fill: colour.transparentize(94%),
    stroke: (left: 2pt + colour),
    breakable: measure(content, width: 15cm).height > 5cm,
    content,
  )
}

// Shrinks a formula that would pass the margin.
#let fitted(formula) = layout(space => {
  let width = measure(formula).width
  if width <= space.width { block(width: 100%, formula) } else {
    scale(space.width / width * 100%, reflow: true, box(width: width, formula))
  }
})

#let equation(number, formula) = block(above: 0.9em, below: 0.9em, breakable: false, {
  if number == "" { fitted(formula) } else {
    grid(columns: (1fr, auto), column-gutter: 0.8em, align: horizon, fitted(formula), [(#number)])
  }
})

#let worked(body) = block(
  width: 100%,
  below: 1.4em,
  inset: (left: 9pt, y: 3pt),
  stroke: (left: 1.5pt + navy.lighten(55%)),
  breakable: false,
  {
    set text(size: 10pt)
    show math.equation.where(block: true): set align(left)
    body
  },
)

#let caption-label(body) = strong(body + ".")
#let caption(body) = align(left, text(size: 10pt, body))

#let report-figure(picture, description, words) = block(above: 1.2em, below: 1.4em, breakable: false, {
  image(picture, width: 100%, alt: description)
  v(-0.4em)
  caption(words)
})

// A short table stays in one piece; a long one repeats its header on the next page.
#let report-table(words, columns, align, ..cells) = context {
  let cells = cells.pos()
  let count = columns.len()
  let body = {
    block(sticky: true, below: 0.7em, caption(words))
    set text(size: if count > 7 { 8.5pt } else { 9.5pt }, number-width: "tabular")
    set par(leading: 0.5em)
    set table.cell(breakable: false)
    table(
      columns: columns,
      align: align,
      inset: (x, y) => {
        let after-numbers = x > 0 and align.at(x) == left and align.at(x - 1) == right
        (left: if after-numbers { 11pt } else { 4pt }, right: 4pt, y: 4.2pt)
      },
      stroke: (x, y) => if y > 1 { (top: 0.3pt + luma(85%)) },
      table.header(
        table.hline(stroke: 0.8pt),
        ..cells.slice(0, count).map(cell => table.cell(strong(cell), align: bottom)),
        table.hline(stroke: 0.5pt),
      ),
      ..cells.slice(count),
      table.hline(stroke: 0.8pt),
    )
  }
  block(above: 1.2em, below: 1.4em, breakable: measure(body, width: 166mm).height > 8cm, body)
}
