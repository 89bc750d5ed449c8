// How each kind of block is laid out. tacbook's typst_source.py writes the calls.
#let fonts = ("Libertinus Serif", "STIX Two Math", "DejaVu Sans")
#let navy = rgb("#14496b")
#let muted = rgb("#56616a")
#let alarm = rgb("#a33c00")

#let letterhead(body) = block(above: 0pt, below: 0.6em, {
  set text(size: 12pt, weight: "bold", fill: navy)
  set align(left)
  show align: each => each.body
  body
})
#let report-title(body) = block(above: 0pt, below: 1.1em, inset: (top: 4mm), {
  set par(leading: 0.45em)
  text(size: 21pt, weight: "bold", fill: navy, body)
})
#let authors(body) = block(text(size: 12pt, body))
#let particulars(body) = block(text(size: 10pt, fill: muted, body))
#let lead-in(body) = block(sticky: true, above: 1.15em, body)

// A short report starts its first chapter overleaf; a long summary has pushed the contents there.
#let contents() = {
  block(above: 1.4em, breakable: false, context {
    text(size: 12pt, weight: "bold", fill: navy)[Contents]
    set text(size: 9pt)
    set par(spacing: 0.6em)
    show link: set text(fill: black)
    let entries = query(heading.where(level: 1)).map(each => link(each.location(), grid(
      columns: (1fr, auto), column-gutter: 0.5em, each.body, str(each.location().page()),
    )))
    let half = calc.ceil(entries.len() / 2)
    let parts = if entries.len() > 7 { entries.chunks(half) } else { (entries,) }
    grid(columns: (1fr, 1fr), column-gutter: 2em, ..parts.map(part => stack(spacing: 0.65em, ..part)))
    [#metadata(none) <contents-end>]
  })
  // The first pass finds nothing. Taking the usual case then saves a whole pass.
  context if query(<contents-end>).all(end => end.location().page() == 1) { pagebreak(weak: true) }
}

#let together(body) = block(breakable: false, above: 1.15em, body)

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

// Shrinks a formula that would pass a margin.
#let fitted(formula) = layout(space => {
  let (width, height) = measure(formula)
  let excess = calc.max(width / space.width, height / 19cm)
  if excess <= 1 { block(width: 100%, formula) } else {
    scale(100% / excess, reflow: true, box(width: width, formula))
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

#let report-figure(words, ..pictures) = block(above: 1.2em, below: 1.4em, width: 100%, breakable: pictures.pos().len() > 1, {
  for picture in pictures.pos() { block(sticky: words != none, width: 100%, align(center, picture)) }
  if words != none { v(-0.4em); caption(words) }
})

#let rule() = block(above: 1.2em, below: 1.2em, line(length: 100%, stroke: 0.4pt + muted))

// The type shrinks so that the longest line fits, as far as it can still be read.
#let printed(lines) = block(width: 100%, inset: 7pt, fill: luma(96%), {
  let longest = calc.max(1, ..lines.split("\n").map(each => each.clusters().len()))
  show raw: set text(size: calc.max(6, calc.min(8.5, 750 / longest)) * 1pt)
  raw(lines.replace(regex("\\S{120}"), run => run.text + "\u{200b}"), block: true)
})

// No page ends after a row that is `kept`. An empty first column, with cells that span such rows,
// is the only way to say so.
#let report-table(words, has-head, columns, align, kept, size, ..cells) = block(width: 100%, above: 1.2em, below: 1.4em, {
  let count = columns.len()
  let rows = cells.pos().chunks(count)
  let head = if has-head { rows.remove(0) }
  let span(row) = { let last = row; while last in kept { last += 1 }; last - row + 1 }
  let body = rows.enumerate(start: 1).map(((number, row)) => {
    if number - 1 in kept { row } else { (table.cell(rowspan: span(number), inset: 0pt)[], ..row) }
  })
  if words != none { block(sticky: true, below: 0.7em, caption(words)) }
  set text(size: size, number-width: "tabular")
  set par(leading: 0.5em)
  set table.cell(breakable: kept == () and rows.len() > 0)
  table(
    columns: (0pt, ..columns),
    align: (left, ..align),
    inset: range(count + 1).map(x => {
      let after-numbers = x > 1 and align.at(x - 1) == left and align.at(x - 2) == right
      (left: if after-numbers { 11pt } else { 4pt }, right: 4pt, y: 3.8pt)
    }),
    stroke: (x: none, y: 0.3pt + luma(85%)),
    if has-head {
      table.header(
        table.hline(stroke: 0.8pt + black),
        table.cell(inset: 0pt)[],
        ..head.map(cell => table.cell(strong(cell), align: bottom)),
        table.hline(stroke: 0.5pt + black),
      )
    } else { table.hline(stroke: 0.8pt + black) },
    ..body.flatten(),
    table.hline(stroke: 0.8pt + black),
  )
})
