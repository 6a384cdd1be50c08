// Every text arrives as a string in JSON, and Typst never reads a string as markup.
#let report = json(bytes(sys.inputs.report))
#let fallbacks = json(bytes(sys.inputs.fallbacks))
#let japanese = report.language == "ja"
#let (ink, muted, tint) = (rgb("#1f2933"), rgb("#59636e"), rgb("#f3f6f9"))
#let (blue, caution) = (rgb("#0072b2"), rgb("#a34700"))
#let explained = report.appendix.map(explanation => explanation.anchor)

#set document(title: report.title + " – " + report.subtitle, keywords: report.seal, date: none)
#set text(
  font: if japanese { fallbacks } else { ("Libertinus Serif", ..fallbacks) },
  size: if japanese { 9.3pt } else { 11pt },
  lang: report.language,
  fill: ink,
)
#set par(leading: if japanese { 0.85em } else { 0.6em }, spacing: 1.4em)
#let small(body) = text(0.82em, fill: muted, weight: "regular", body)
#set page(paper: "a4", margin: (x: 20mm, top: 20mm, bottom: 22mm), footer: context small(grid(
  columns: (1fr, auto), column-gutter: 1em, report.title + " – " + report.subtitle, counter(page).display(),
)))
#show heading: set block(above: 1.7em, below: 0.9em)
#show heading: set text(1.1em)

#let number(n) = if n.key in explained { link(label(n.key), n.text) } else { n.text }

#let marked(n) = box(number(n) + box(width: 0.75em, if n.basis != "" {
  let firm = n.basis in ("given", "computed")
  set text(0.62em, fill: if firm { muted } else { caution }, weight: if firm { 400 } else { 700 })
  place(left + bottom, dx: 0.2em, dy: -0.45em, report.marks.at(n.basis))
}))

#let paragraph(p) = {
  let body = p.spans.map(span => if type(span) == str { span } else { number(span) }).join()
  if p.style == "notice" {
    block(width: 100%, fill: tint, inset: 8pt, stroke: (left: 3pt + caution), strong(body))
  } else if p.style == "small" {
    block(above: 0.8em, small(body))
  } else {
    block(sticky: true, par(body))
  }
}

#let highlights(h) = block(above: 1.5em, below: 1.8em, grid(
  columns: (1fr,) * 3, gutter: 6pt, inset: 9pt,
  ..h.items.map(item => grid.cell(fill: tint, stroke: (top: 1pt + blue), stack(
    spacing: 7pt, small(item.label), text(1.45em, strong(marked(item.number))), small(item.unit),
  ))),
))

#let is-wide(b) = b.kind == "Table" and b.columns.len() > 7

#let figures(t) = block(breakable: t.rows.len() > if report.is-outlook { 13 } else { 30 }, below: 1.6em, {
  set text(if t.columns.len() > 4 { 0.84em } else { 0.95em })
  set par(leading: 0.4em)
  let row(r) = if r.style == "heading" {
    let title = text(fill: blue, strong(r.label))
    (table.cell(colspan: t.columns.len() + 1, inset: (top: 0.8em), title),)
  } else {
    let cells = (r.label, ..r.cells.map(cell => if cell == none { "" } else { marked(cell) }))
    if r.style == "total" { (table.hline(stroke: 0.4pt + muted), ..cells.map(strong)) } else { cells }
  }
  table(
    columns: (1fr, ..t.columns.map(_ => auto)),
    align: (x, _) => bottom + if x == 0 { left } else { right },
    inset: (x, _) => (
      left: if x == 0 { 0pt } else if t.columns.len() > 4 { 0.7em } else { 1.1em },
      right: 0pt,
      y: if is-wide(t) { 0.27em } else if japanese { 0.45em } else { 0.33em },
    ),
    stroke: (_, y) => if y > 0 { (bottom: 0.25pt + rgb("#d9dde1")) },
    table.header(text(fill: muted, t.corner), ..t.columns.map(name => strong(name) + box(width: 0.75em))),
    table.hline(stroke: 1pt + ink),
    ..t.rows.map(row).flatten(),
  )
  if t.legend != "" { block(above: 0.8em, small(t.legend)) }
})

#let chart(c) = block(breakable: false, stack(
  spacing: 6pt,
  strong(c.title),
  small(c.unit),
  image(
    bytes(c.svg.replace("'paygo-fonts'", sys.inputs.chart-fonts)),
    format: "svg", width: 100%, alt: c.title,
  ),
))

#let lone-chart = if report.is-outlook { 48% } else { 56% }

// A chart stands abreast of the next chart, or of a short table beside it.
#let blocks(items) = {
  let setters = (Paragraph: paragraph, Highlights: highlights, Table: figures)
  let is-half(b) = b.kind == "Chart" or (
    not report.is-outlook and b.kind == "Table" and b.columns.len() <= 4 and b.rows.len() <= 30
  )
  while items != () {
    let pair = items.slice(0, calc.min(2, items.len()))
    if pair.len() == 2 and pair.all(is-half) and pair.any(b => b.kind == "Chart") {
      let widths = pair.map(b => if b.kind == "Chart" { 1fr } else { 1.2fr })
      let cells = pair.map(b => if b.kind == "Chart" { chart(b) } else { text(0.92em, figures(b)) })
      block(above: 1.4em, breakable: false, grid(columns: widths, gutter: 7mm, ..cells))
      items = items.slice(2)
    } else {
      let item = items.remove(0)
      if item.kind == "Chart" { block(width: lone-chart, chart(item)) } else { setters.at(item.kind)(item) }
    }
  }
}

#let part(p) = {
  if p.named { grid(columns: (1fr, auto), column-gutter: 1em, p.label, marked(p.share)) }
  let input((name, n)) = name + " = " + number(n)
  let details = (
    (report.words.formula, p.formula),
    (report.words.inputs, p.inputs.map(input).join("; ")),
    (report.words.lines, p.places),
    (report.words.source, p.source),
  ).filter(((_, value)) => value not in (none, ""))
  if details != () {
    let cells = details.map(((name, value)) => (text(fill: muted, name), value))
    grid(columns: (5.8em, 1fr), row-gutter: 0.5em, ..cells.flatten())
  }
}

// One that could be taller than a column must be able to break, or it would run off the page.
#let is-long(e) = e.parts.len() > 8 or e.parts.map(p => p.inputs.len()).sum(default: 0) > 12

#let explanation(e) = block(breakable: is-long(e), above: 1.3em, {
  set block(spacing: 0.5em)
  let amount = strong(e.number.text) + " " + small(report.bases.at(e.number.basis))
  block(sticky: true, stroke: (bottom: 0.4pt + muted), inset: (bottom: 0.35em))[
    #grid(columns: (1fr, auto), column-gutter: 1em, strong(e.label), amount) #label(e.anchor)
  ]
  e.parts.map(part).join()
})

#block(below: 1.3em, text(2.3em, par(leading: 0.5em, strong(report.title))))
#block(text(1.45em, fill: blue, report.subtitle))

// An outlook's statements stand abreast if they then fit on the page, and else fill one of their own.
// So neither of its last two pages is left mostly blank.
#let statements(section) = {
  let (note, first, ..rest) = section.blocks
  let halves = grid(columns: (1fr, 1fr), gutter: 6mm, figures(first), blocks(rest))
  let abreast = heading(section.title) + blocks((note,)) + text(0.82em, halves)
  [#block(height: 0pt, spacing: 0pt) <statements>]
  context {
    let room = page.height - 32mm - locate(<statements>).position().y
    let fits = measure(abreast, width: page.width - 40mm).height < room
    block(breakable: false, above: 2em, if fits { abreast } else { heading(section.title) + blocks(section.blocks) })
  }
}

// A page on its side is set a little smaller where that keeps its last lines from a page of their own.
#let sideways(body) = page(flipped: true, margin: (y: 15mm), layout(room => {
  let fits(size) = measure(text(size, body), width: room.width).height <= room.height
  text((1em, 0.95em, 0.9em, 0.85em).filter(fits).at(0, default: 1em), body)
}))

#for (index, section) in report.sections.enumerate() {
  if report.is-outlook and index + 1 == report.sections.len() {
    statements(section)
    continue
  }
  let body = heading(section.title) + blocks(section.blocks)
  if section.blocks.any(is-wide) { sideways(body) } else { body }
  let fills-page = section.blocks.any(b => b.kind == "Chart")
  if index == 0 and fills-page and not report.is-outlook { pagebreak(weak: true) }
}

#if report.appendix != () {
  pagebreak(weak: true)
  heading(report.words.appendix)
  set text(0.8em)
  set par(leading: 0.45em)
  columns(2, gutter: 8mm, report.appendix.map(explanation).join())
}
