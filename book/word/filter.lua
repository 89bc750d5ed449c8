-- Gives the report's blocks their Word styles, and makes numbers and cross-references fields.

local function xml(text) return pandoc.RawInline("openxml", text) end
local function escaped(text) return (text:gsub("&", "&amp;"):gsub("<", "&lt;")) end
local function run(text) return '<w:r><w:t xml:space="preserve">' .. escaped(text) .. "</w:t></w:r>" end
local function styled(style, blocks) return pandoc.Div(blocks, { ["custom-style"] = style }) end

local function field_start(instruction)
  return '<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText xml:space="preserve"> '
    .. instruction .. ' </w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>'
end
local FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
local function field(instruction, shown) return field_start(instruction) .. run(shown) .. FIELD_END end

-- Word limits a bookmark's name, so each target gets a number, clear of pandoc's own.
local bookmarks, bookmark_count, headings = {}, 100000, pandoc.List()

local function bookmarked(id, content)
  local number = bookmarks[id]
  if not number then return content end
  return ('<w:bookmarkStart w:id="%d" w:name="_Ref%d"/>%s<w:bookmarkEnd w:id="%d"/>')
    :format(number, number, content, number)
end

-- Numbers count within a section.
local function caption(style, id, inlines)
  local label = pandoc.utils.stringify(inlines:remove(1))
  local kind, section, count = label:match("^(%a+)\u{a0}(%d+%.)(%d+)$")
  local restart = count == "1" and " \\r 1" or ""
  local number = run(kind .. "\u{a0}" .. section) .. field("SEQ " .. kind .. " \\* ARABIC" .. restart, count)
  inlines:insert(1, xml(bookmarked(id, number) .. run(".")))
  return styled(style, { pandoc.Para(inlines) })
end

local function cell_start(width)
  return '<w:tc><w:tcPr><w:tcW w:w="' .. width .. '" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
end

-- A table with no lines is the one way to set a number beside a displayed equation.
local function numbered_equation(div)
  local start = '<w:tbl><w:tblPr><w:tblW w:w="9400" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    .. '<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    .. '<w:tblGrid><w:gridCol w:w="8380"/><w:gridCol w:w="1020"/></w:tblGrid><w:tr>' .. cell_start(8380)
  local number = "</w:tc>" .. cell_start(1020) .. '<w:p><w:pPr><w:pStyle w:val="EquationNumber"/></w:pPr>'
    .. run("(") .. bookmarked(div.identifier, run(div.attributes.number)) .. run(")") .. "</w:p></w:tc></w:tr></w:tbl>"
  return { pandoc.RawBlock("openxml", start), styled("Equation", div.content), pandoc.RawBlock("openxml", number) }
end

-- Without page numbers, which only Word can work out.
local function contents()
  local entries = pandoc.Blocks({})
  for position, heading in ipairs(headings) do
    local inlines = pandoc.Inlines({ pandoc.Link(heading.content, "#" .. heading.identifier) })
    if position == 1 then inlines:insert(1, xml(field_start('TOC \\o "1-1" \\n \\h'))) end
    if position == #headings then inlines:insert(xml(FIELD_END)) end
    entries:insert(pandoc.Para(inlines))
  end
  return { styled("TOC Heading", { pandoc.Para("Contents") }), styled("toc 1", entries) }
end

local PAGE_BREAK = pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>')
local GROUP_STYLES = { ["lead-in"] = "Lead In", particulars = "Particulars", worked = "Worked" }

-- An empty cell would get the taller Normal style.
local function fill_empty_cells(grid)
  for _, row in ipairs(grid.bodies[1].body) do
    for _, cell in ipairs(row.cells) do
      if #pandoc.utils.blocks_to_inlines(cell.contents) == 0 then cell.contents = { pandoc.Plain({ xml("") }) } end
    end
  end
end

-- Word keeps a row with the next if its paragraphs' style says so.
local function keep_rows(div)
  local grid = div.content[2]
  local rows = pandoc.List({ grid.head.rows[1] })
  for number in div.attributes.kept:gmatch("%d+") do rows:insert(grid.bodies[1].body[tonumber(number)]) end
  for _, row in ipairs(rows) do
    for _, cell in ipairs(row.cells) do
      cell.contents = { styled("Compact Kept", { pandoc.Para({ xml(""), table.unpack(pandoc.utils.blocks_to_inlines(cell.contents)) }) }) }
    end
  end
end

-- An equation stays with its worked lines: each paragraph but the last is kept with the next.
local function together(div)
  local blocks = div.content
  local last = blocks[#blocks]
  local ends_in = last.t == "Div" and last.attributes["custom-style"]
  if ends_in ~= "Worked" and ends_in ~= "After Table" then return blocks end
  local ending = last.content:remove(#last.content)
  local kept = blocks:walk({
    Div = function(inner)
      local style = inner.attributes["custom-style"]
      if style == "Equation" or style == "Worked" then return styled(style .. " Kept", inner.content) end
    end,
    RawBlock = function(raw) return pandoc.RawBlock("openxml", (raw.text:gsub('(<w:pStyle w:val="EquationNumber"/>)', "%1<w:keepNext/>"))) end,
  })
  kept:insert(styled(ends_in, { ending }))
  return kept
end

local pages_seen, in_review = 0, false

local layouts = {
  table = function(div)
    fill_empty_cells(div.content[2])
    keep_rows(div)
    return { caption("Table Caption", div.identifier, div.content[1].content), div.content[2], styled("After Table", { pandoc.Para({ xml("") }) }) }
  end,
  figure = function(div)
    return { styled("Captioned Figure", { div.content[1] }), caption("Image Caption", div.identifier, div.content[2].content) }
  end,
  equation = function(div)
    return div.attributes.number == "" and styled("Equation", div.content) or numbered_equation(div)
  end,
  notice = function(div)
    local title = div.content:remove(1)
    div.content:insert(1, pandoc.Para({ pandoc.Strong(title.content) }))
    if div.classes:includes("warning") then return styled("Warning", div.content) end
    if #pandoc.utils.stringify(div) > 300 then return styled("Notice", div.content) end
    -- A short one is a single paragraph, which its style keeps on one page.
    return styled("Notice", { pandoc.Para(pandoc.utils.blocks_to_inlines(div.content, { pandoc.LineBreak() })) })
  end,
  group = function(div)
    if div.classes[2] == "together" then return together(div) end
    local style = GROUP_STYLES[div.classes[2]]
    if style == "Worked" then div = div:walk({ Div = function(inner) return inner.content end }) end
    -- The title and authors have none: they come from the document's properties.
    return style and styled(style, div.content) or {}
  end,
  page = function(div)
    local is_review = div.attributes.name:find("%-appendix$") ~= nil
    pages_seen = pages_seen + 1
    if pages_seen == 1 then
      div.content:extend(contents())
    elseif is_review or not (in_review or (pages_seen == 2 and #headings >= 10)) then
      div.content:insert(1, PAGE_BREAK)
    end
    in_review = in_review or is_review
    return div.content
  end,
}

return {
  {
    Div = function(div)
      local kind = div.classes[1]
      if div.identifier ~= "" and (kind == "table" or kind == "figure" or kind == "equation") then
        bookmark_count = bookmark_count + 1
        bookmarks[div.identifier] = bookmark_count
      end
    end,
    Header = function(heading)
      if heading.level == 1 then headings:insert(heading) end
    end,
  },
  {
    Link = function(link)
      local number = bookmarks[link.target:sub(2)]
      if number then
        return xml(field("REF _Ref" .. number .. " \\h \\* MERGEFORMAT", pandoc.utils.stringify(link)))
      end
    end,
    Image = function(image)
      image.src = image.src:gsub("%.svg$", ".png")
      image.attributes.width = "5.6in"
      return image
    end,
    -- LibreOffice takes * and _ for operators, and wants something before every sign.
    Math = function(formula)
      formula.text = formula.text:gsub("%*", "\\text{*}"):gsub("\\_", "\\text{\\_}")
        :gsub("^\\qquad", "\\qquad\\text{\u{a0}}")
      return formula
    end,
    Div = function(div) return layouts[div.classes[1]](div) end,
  },
}
