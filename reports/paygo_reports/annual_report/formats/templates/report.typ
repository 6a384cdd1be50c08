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
#let margins = (x: 20mm, top: 20mm, bottom: 22mm)
#let (text-width, text-height) = (210mm - 2 * margins.x, 297mm - margins.top - margins.bottom)
#set page(paper: "a4", margin: margins, footer: context small(grid(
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

#let figures(t) = block(breakable: t.rows.len() > 13, below: 1.6em, {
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
      block(above: 1.4em, width: text-width, grid(columns: widths, gutter: 7mm, ..cells))
      items = items.slice(2)
    } else {
      let item = items.remove(0)
      if item.kind == "Chart" { block(width: lone-chart, chart(item)) } else { setters.at(item.kind)(item) }
    }
  }
}

#let part(p, label-width) = {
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
    grid(columns: (label-width, 1fr), row-gutter: 0.5em, ..cells.flatten())
  }
}

#let explanation(e, label-width) = block(above: 1.3em, {
  set block(spacing: 0.5em)
  let amount = strong(e.number.text) + " " + small(report.bases.at(e.number.basis))
  block(sticky: true, stroke: (bottom: 0.4pt + muted), inset: (bottom: 0.35em))[
    #grid(columns: (1fr, auto), column-gutter: 1em, strong(e.label), amount) #label(e.anchor)
  ]
  e.parts.map(p => part(p, label-width)).join()
})

#block(below: 1.3em, text(2.3em, par(leading: 0.5em, strong(report.title))))
#block(text(1.45em, fill: blue, report.subtitle))

// Sets a body a little smaller where that keeps its last lines from a page of their own.
#let fitted(body, width: auto, height: auto) = {
  let size = calc.min(1, 0.97 * height / measure(body, width: width).height)
  text(if size < 0.75 { 1em } else { size * 1em }, body)
}

#let whole(section) = heading(section.title) + blocks(section.blocks)

// An outlook's statements stand abreast if they then fit on the page, and else fill one of their own.
// So neither of its last two pages is left mostly blank.
#let statements(section) = {
  let (note, first, ..rest) = section.blocks
  let halves = grid(columns: (1fr, 1fr), gutter: 6mm, figures(first), blocks(rest))
  let abreast = heading(section.title) + blocks((note,)) + text(0.82em, halves)
  [#block(height: 0pt, spacing: 0pt) <statements>]
  context {
    let room = page.height - margins.bottom - 10mm - locate(<statements>).position().y
    if measure(abreast, width: text-width).height < room {
      block(breakable: false, above: 2em, abreast)
    } else {
      block(breakable: false, above: 2em, fitted(whole(section), width: text-width, height: text-height))
    }
  }
}

#let sideways(body) = page(flipped: true, margin: (y: 15mm), layout(room => fitted(body, ..room)))

// The explanations run on in two columns, in a size that leaves their last page more than half full.
#let appendix() = {
  set text(0.8em)
  set par(leading: 0.45em)
  [#block(height: 0pt, above: 1.2em, below: 0pt, sticky: true) <appendix>]
  context {
    let names = ("formula", "inputs", "lines", "source").map(key => report.words.at(key))
    let label-width = (calc.max(..names.map(name => measure(name).width)) / text.size + 0.7) * 1em
    let body = report.appendix.map(e => explanation(e, label-width)).join()
    let gutter = 8mm
    let column = (text-width - gutter) / 2
    let start = (locate(<appendix>).position().y - margins.top) / text-height
    let pages = measure(body, width: column).height / 2 / text-height
    // Larger type takes more lines as well as taller ones.
    let last-page(size) = calc.fract(start + pages * calc.pow(size, 1.6))
    let sizes = (1, 1.04, 0.96, 1.08, 0.92, 1.12, 0.88, 1.16, 1.2)
    let size = sizes.sorted(key: size => calc.max(0.1, calc.abs(last-page(size) - 0.72))).first()
    columns(2, gutter: gutter, text(size * 1em, body))
  }
}

#if report.is-outlook {
  report.sections.slice(0, -1).map(whole).join()
  statements(report.sections.last())
} else {
  // A turned page cuts the page before it short. So it follows the summary, which fills its page.
  let (summary, ..rest) = report.sections
  let is-turned(section) = section.blocks.any(is-wide)
  whole(summary)
  if summary.blocks.any(b => b.kind == "Chart") { pagebreak(weak: true) }
  rest.filter(is-turned).map(section => sideways(whole(section))).join()
  rest.filter(section => not is-turned(section)).map(whole).join()
}

#if report.appendix != () {
  heading(report.words.appendix)
  block(sticky: true, small(report.appendix.map(e => e.unit).find(unit => unit != "")))
  appendix()
}
