-- Turns the report's blocks into calls to the functions in blocks.typ.

local function raw(text) return pandoc.RawInline("typst", text) end

local function quoted(text) return '"' .. text:gsub('[\\"]', "\\%0") .. '"' end

-- A call whose arguments are Typst code (strings) or content (lists of blocks).
local function call(name, arguments, id)
  local blocks = pandoc.Blocks({})
  local pending = "#" .. name .. "("
  for _, argument in ipairs(arguments) do
    if type(argument) == "string" then
      pending = pending .. argument .. ", "
    else
      blocks:insert(pandoc.RawBlock("typst", pending .. "["))
      blocks:extend(argument)
      pending = "], "
    end
  end
  local label = id and id ~= "" and " <" .. id .. ">" or ""
  blocks:insert(pandoc.RawBlock("typst", pending .. ")" .. label))
  return blocks
end

local function inline(inlines)
  local wrapped = pandoc.Inlines({ raw("[") })
  wrapped:extend(inlines)
  wrapped:insert(raw("]"))
  return wrapped
end

-- The same for inline content, with no line breaks to start paragraphs.
local function inline_call(name, arguments, id)
  local inlines = pandoc.Inlines({ raw("#" .. name .. "(") })
  for _, argument in ipairs(arguments) do
    inlines:extend(type(argument) == "string" and { raw(argument) } or inline(argument))
    inlines:insert(raw(", "))
  end
  inlines:insert(raw(")" .. (id and id ~= "" and " <" .. id .. ">" or "")))
  return pandoc.Plain(inlines)
end

local function report_table(div)
  local grid = div.content[2]
  local widths, sides = {}, {}
  for i, column in ipairs(grid.colspecs) do
    widths[i] = ("%.2f%%"):format(100 * column[2])
    sides[i] = column[1] == "AlignRight" and "right" or "left"
  end
  local arguments = {
    div.content[1].content,
    "(" .. table.concat(widths, ", ") .. ",)",
    "(" .. table.concat(sides, ", ") .. ",)",
    "(" .. div.attributes.kept:gsub("%d+", "%0,") .. ")",
  }
  for _, rows in ipairs({ grid.head.rows, grid.bodies[1].body }) do
    for _, row in ipairs(rows) do
      for _, cell in ipairs(row.cells) do
        table.insert(arguments, pandoc.utils.blocks_to_inlines(cell.contents))
      end
    end
  end
  return inline_call("report-table", arguments, div.identifier)
end

local NEW_PAGE = pandoc.RawBlock("typst", "#pagebreak(weak: true)")
local pages_seen, in_review = 0, false

-- Each procedure's recommendation starts a page, and so does its review. The appendices run on.
local function page(div)
  pages_seen = pages_seen + 1
  local is_review = div.attributes.name:find("%-appendix$") ~= nil
  if pages_seen == 1 then
    div.content:extend(call("contents", {}))
  elseif is_review or (pages_seen > 2 and not in_review) then
    div.content:insert(1, NEW_PAGE)
  end
  in_review = in_review or is_review
  return div.content
end

local layouts = {
  table = report_table,
  equation = function(div)
    local arguments = { quoted(div.attributes.number), div.content[1].content }
    return inline_call("equation", arguments, div.identifier)
  end,
  figure = function(div)
    local image = div.content[1].content[1]
    local arguments = { quoted(image.src), quoted(image.title), div.content[2].content }
    return inline_call("report-figure", arguments, div.identifier)
  end,
  notice = function(div)
    local title = div.content:remove(1)
    return call("notice", { "warning: " .. tostring(div.classes:includes("warning")), { title }, div.content })
  end,
  group = function(div) return call(div.classes[2], { div.content }) end,
  page = page,
}

return {
  {
    Image = function(image)
      image.title = pandoc.utils.stringify(image.caption)
      return image
    end,
  },
  {
    -- In a Typst string nothing is markup, and "--" or "..." is not changed.
    Str = function(word)
      if word.text:find("[!-/:-@[-`{-~]") then return raw("#" .. quoted(word.text) .. ";") end
    end,
    Span = function(span) return inline_call("caption-label", { span.content }).content end,
    Div = function(div) return layouts[div.classes[1]](div) end,
    Pandoc = function(document)
      document.blocks:insert(1, pandoc.RawBlock("typst", '#import "blocks.typ": *'))
      return document
    end,
  },
}
