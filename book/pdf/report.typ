// The page and the text. What comes from the year file arrives as JSON strings, never as markup.
#import "blocks.typ": fonts, navy, muted, alarm
#let details = json("details.json")

#let is-letter = details.at("paper", default: "") == "letter"
#let header = details.at("header", default: "")

#set document(title: details.title, author: if details.author == "" { () } else { details.author })
#set text(font: fonts, size: 11pt, lang: "en", region: "za")
#set text(hyphenate: false)
#set smartquote(enabled: false)
#set par(leading: 0.6em, spacing: 0.95em)
#set list(indent: 0.4em, spacing: 0.75em)
#show math.equation: set text(font: "STIX Two Math", size: 0.93em)
// A fraction inside another, or inside cases, keeps its size.
#show math.equation.where(block: true): formula => { show math.frac: math.display; formula }
#show math.equation.where(block: false): box
#set math.cases(gap: 0.55em)
// A range of numbers stays on one line, with any brackets or marks that touch it.
#show regex("\\S*\\d–\\d\\S*"): box
#show raw: set text(size: 0.95em)
#show link: set text(fill: navy)

#set page(
  paper: if is-letter { "us-letter" } else { "a4" },
  margin: if is-letter { (x: 22mm, top: 22mm, bottom: 18mm) } else { (x: 22mm, top: 26mm, bottom: 22mm) },
  header: {
    set text(size: 9pt, fill: muted)
    grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      align: (left + bottom, right + bottom),
      if header == "" { details.running_title } else { header },
      [#details.number #h(1em, weak: true) #text(fill: alarm, weight: "bold", upper(details.mark))],
    )
    v(-0.6em)
    line(length: 100%, stroke: 0.4pt + muted)
  },
  footer: context {
    set text(size: 9pt, fill: muted)
    details.edition
    h(1fr)
    [Page #counter(page).display() of #counter(page).final().first()]
  },
)

#show heading: set text(fill: navy)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(above: 1.8em, below: 0.9em)
#show heading.where(level: 2): set text(size: 12pt)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 3): set text(size: 11pt)
#show heading.where(level: 3): set block(above: 1.4em)
#show heading.where(level: 4): set text(size: 11pt, weight: "regular", style: "italic")

#include "body.typ"
