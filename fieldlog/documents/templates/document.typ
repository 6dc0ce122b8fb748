// Lays out the JSON that pdf.py prepares. Strings are placed as text and never evaluated.
#let doc = json(bytes(sys.inputs.document))
#let rule = 0.5pt + black
#let sheets = context str(counter(page).final().first())
#let counted(parts) = parts.map(part => {
  if part == "{page}" { context counter(page).display() } else if part == "{pages}" { sheets } else { part }
}).join()

#set document(title: if doc.name == "" { doc.title } else { doc.name })
#set text(font: "Libertinus Serif", size: doc.size * 1pt, lang: doc.language, hyphenate: false, ligatures: false, overhang: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: doc.margins.pairs().map(((side, length)) => (side, length * 1mm)).to-dict(),
  header: grid(columns: (1fr, auto), column-gutter: 1em, align: bottom, text(8pt, doc.name), text(9pt, weight: "bold", doc.mark)),
  footer: text(8pt, grid(columns: (1fr, auto), column-gutter: 1em, doc.footer, counted(doc.page-number))),
)
#show heading: set block(above: 1.3em, below: 0.75em)
#show heading.where(level: 1): set text(12pt)
#show heading.where(level: 2): set text(11pt)

#let pen-line(height) = box(width: 100%, height: height, stroke: (bottom: rule))

#let fields(rows) = grid(
  columns: (doc.label-share * 100%, 1fr),
  inset: (x, y) => (y: 0.36em, right: if x == 0 { 1em } else { 0pt }),
  ..rows.map(row => (
    grid.cell(breakable: row.tall, align: if row.value == "" { bottom } else { top }, row.label),
    grid.cell(breakable: row.tall, align: if row.value == "" { bottom } else { top },
      if row.value == "" { pen-line(1.05em) } else { row.value }),
  )).flatten(),
)

#let form-line(it) = block(above: 0.5em, below: 0.5em, grid(
  columns: it.parts.map(_ => (auto, 1fr)).flatten() + if it.tail == "" { () } else { (1.3fr,) },
  inset: (y: 0.25em),
  ..it.parts.enumerate().map(((index, (label, value))) => (
    grid.cell(inset: (left: if index > 0 { 0.6em } else { 0pt }, right: if label == "" { 0pt } else { 0.4em }, y: 0.25em), label),
    grid.cell(stroke: (bottom: rule), if value == "" { hide("x") } else { value }),
  )).flatten(),
  ..if it.tail == "" { () } else { (align(right, it.tail),) },
))

#let paragraph(it) = {
  if it.style == "strong" { par(strong(it.text)) }
  else if it.style == "note" { par(text(9pt, it.text)) }
  else if it.style == "boxed" { block(width: 100%, stroke: 0.9pt, inset: 7pt, breakable: it.text.len() > 2000, strong(it.text)) }
  else { par(it.text) }
}

#let data-table(it) = {
  set text(it.size * 1pt)
  set par(leading: 0.45em)
  table(
    columns: it.widths.map(width => width * 1fr),
    align: it.aligns.map(name => (left: left, center: center, right: right).at(name)),
    inset: (x: doc.padding * 1pt, y: 4pt),
    stroke: rule,
    table.header(..it.headers.map(header => table.cell(align: center + horizon, fill: luma(238), breakable: false, strong(header)))),
    ..it.rows.map(((cells, bold, tall)) => cells.map(cell => table.cell(breakable: tall, if bold { strong(cell) } else { cell }))).flatten(),
  )
}

#let signatures(it) = block(breakable: not it.whole, above: 1.4em, {
  let rows = it.rows
  if it.sheets != "" { rows.push((label: it.sheets, value: sheets, tall: false)) }
  if rows.len() > 0 { fields(rows) }
  if it.formula.len() > 0 { par(counted(it.formula)) }
  if it.heading != "" { block(sticky: true, strong(it.heading)) }
  for (role, name) in it.signers {
    block(breakable: it.tall, above: 0.7em, grid(
      columns: (doc.label-share * 100% - 1em, 1fr, 1.4fr),
      column-gutter: 1em,
      align: (left + bottom, center + bottom, center + bottom),
      inset: (y: 2.5pt),
      role, grid.cell(stroke: (bottom: rule), v(1.6em)), grid.cell(stroke: (bottom: rule), name),
      none, ..it.captions.map(caption => text(7.5pt, caption)),
    ))
  }
  if it.note != "" { par(text(9pt, it.note)) }
})

#align(center, {
  text(15pt, weight: "bold", doc.title)
  if doc.subtitle != "" { parbreak(); text(12pt, doc.subtitle) }
})
#v(0.4em)

#let draw(it) = {
  if it.kind == "heading" { heading(level: it.level, it.text) }
  else if it.kind == "paragraph" { paragraph(it) }
  else if it.kind == "bullets" { block(below: 1.4em, list(..it.items)) }
  else if it.kind == "fields" { fields(it.rows) }
  else if it.kind == "form-line" { form-line(it) }
  else if it.kind == "table" { block(breakable: not it.short, data-table(it)) }
  else if it.kind == "figure" {
    block(breakable: false, width: 100%, {
      image(bytes(it.svg), format: "svg", width: 100%, alt: it.caption)
      align(center, text(9.5pt, it.caption))
    })
  }
  else if it.kind == "pen-lines" { block(breakable: false, above: 0.3em, stack(..range(it.count).map(_ => pen-line(1.8em)))) }
  else if it.kind == "signatures" { signatures(it) }
}

#for (index, it) in doc.blocks.enumerate() {
  if it.kind == "heading" and it.page { pagebreak(weak: true) }
  if index in doc.leading and it.kind != "heading" { block(sticky: true, breakable: false, width: 100%, draw(it)) } else { draw(it) }
}
#context [#metadata(counter(page).final().first()) <pages>]
