-- Indents .exm files as `mix format` does.
local scan = require("mapls.scan")

local M = {}

---A block or a bracket that is open. Its numbers are columns.
---@class mapls.Frame
---@field closer? string Unset for the whole file.
---@field margin integer Where its closer belongs.
---@field outer? mapls.Frame
---@field is_tuple? boolean Its elements line up with the first, which follows the brace.
---@field in_body? boolean Its last `->` clause goes on below the arrow.
---@field first? string The first token of the current statement.
---@field last? string The last token so far.
---@field call integer Where the call starts that a `do` would belong to.
---@field item integer Where the current argument or pipeline starts.
---@field aligned? integer Where its first argument starts, if the others line up with that.
---@field hanging? integer Where its arguments on later lines start.
---@field annotation? boolean The current statement is one.

---What the lines so far have left open.
---@class mapls.Reading
---@field frame mapls.Frame
---@field quote? mapls.Quote

---@param words string
---@return table<string, true>
local function set(words)
  local all = {}
  for word in words:gmatch("%S+") do
    all[word] = true
  end
  return all
end

local closer_of = { ["("] = ")", ["["] = "]", ["{"] = "}", ["<<"] = ">", ["do"] = "end", fn = "end" }
local block_parts = set("else rescue catch after")
local binders = set("= <- => ::")
local operators = set("and or in when && || + - * / ++ -- <> == != === !== < <= >= | <:")
local leading_operators = set("and or when | ++ <>")
-- The arguments of these line up after the word.
local aligning = set([[with for if unless case assert refute raise def defp defmacro defmacrop defguard defguardp
  @spec @type @typep @opaque @callback]])

---@param frame mapls.Frame
---@return boolean
local function is_block(frame)
  return frame.closer == nil or frame.closer == "end"
end

---@param token? string
---@return boolean
local function binds(token)
  return token ~= nil and (binders[token] or token:find("[%w?!_]:$") ~= nil)
end

---Says how a line goes on with the statement above it, if it does.
---@param frame mapls.Frame
---@param first? string
---@return "pipe"|"value"|"argument"|"guard"|"operand"|nil
local function continuation(frame, first)
  if not frame.last then
    return nil
  elseif first == "|>" then
    return "pipe"
  elseif binds(frame.last) then
    return "value"
  elseif frame.last == "," then
    return is_block(frame) and "argument" or nil
  elseif first == "when" and not frame.annotation then
    return "guard"
  elseif operators[frame.last] or leading_operators[first] then
    return "operand"
  end
end

---Reports whether a line has the arrow of one of its frame's clauses.
---@param tokens string[]
---@return boolean
local function starts_clause(tokens)
  local depth = 0
  for _, token in ipairs(tokens) do
    if token == "->" and depth == 0 then
      return true
    elseif closer_of[token] then
      depth = depth + (token == "<<" and 0 or 1)
    elseif token == "end" or token:find("^[)%]}]$") then
      depth = depth - 1
    end
  end
  return false
end

---@param frame mapls.Frame
---@param tokens string[]
---@return integer
local function column(frame, tokens)
  local step, first = vim.fn.shiftwidth(), tokens[1]
  if first and first == frame.closer or block_parts[first] and frame.closer == "end" then
    return frame.margin
  end
  local how = continuation(frame, first)
  if how == "pipe" or how == "operand" and (first == "|" or frame.annotation and frame.item > frame.call) then
    return frame.item
  elseif how == "argument" then
    local lines_up = frame.aligned and not frame.first:find("^def") and (frame.first ~= "if" or not binds(first))
    return frame.hanging or lines_up and frame.aligned or frame.call + step
  elseif how == "guard" then
    return frame.aligned or frame.call
  elseif how then
    return frame.item + step
  end
  local inside = frame.closer and frame.margin + (frame.is_tuple and 1 or step) or 0
  return frame.in_body and not starts_clause(tokens) and inside + step or inside
end

---Notes in a frame that one of its lines starts at a column.
---@param frame mapls.Frame
---@param tokens string[]
---@param at integer
---@return integer margin Where a bracket that the line opens will close.
local function start_line(frame, tokens, at)
  local first = tokens[1]
  local how = continuation(frame, first)
  if not how or how == "value" and not frame.aligned and not frame.hanging and not frame.annotation then
    frame.annotation = first == "type" and tokens[2] ~= "=" or first:find("^defp?$") and tokens[3] == "::"
    frame.aligned = aligning[first] and not frame.annotation and at + #first + 1 or nil
    frame.first, frame.call, frame.item, frame.hanging = first, at, frame.aligned or at, nil
    return vim.list_contains(tokens, "do:") and at or frame.item
  elseif how == "argument" then
    frame.item, frame.hanging = at, at
  elseif how == "operand" and aligning[first] or how == "pipe" then
    frame.call = at
  elseif how == "value" or how == "guard" then
    frame.item = at
  end
  return at
end

---Earlier readings share their frames, so a frame is copied before it changes.
---@param frame mapls.Frame
---@return mapls.Frame
local function copy(frame)
  -- Field by field, because LuaJIT miscompiles a `pairs` loop over these tables.
  return {
    closer = frame.closer, margin = frame.margin, outer = frame.outer, in_body = frame.in_body,
    first = frame.first, last = frame.last, call = frame.call, item = frame.item,
    aligned = frame.aligned, hanging = frame.hanging, annotation = frame.annotation, is_tuple = frame.is_tuple,
  }
end

---@param before mapls.Reading
---@param line string
---@return mapls.Reading
local function read(before, line)
  local tokens, quote = scan.tokens(line, before.quote)
  local frame, indent = copy(before.frame), vim.fn.strdisplaywidth(line:match("^%s*"))
  local at = indent
  local opened = 0 -- how many of the open frames this line opened
  if tokens[1] and not before.quote then
    at = start_line(frame, tokens, at)
  end
  for i, token in ipairs(tokens) do
    local closer = closer_of[token] or token:find("^%%.*<$") and ">"
    frame.last = token
    if closer then
      local margin = token == "do" and opened == 0 and frame.call or token == "do" and indent or at
      frame, opened = { closer = closer, margin = margin, outer = frame, call = at, item = at }, opened + 1
      frame.is_tuple = token == "{" and i == 1 and i < #tokens
    elseif token == frame.closer then
      frame, opened = copy(frame.outer), math.max(opened - 1, 0)
      frame.last = token == ">" and ")" or token
    elseif token == "->" and is_block(frame) then
      frame.last, frame.in_body = i < #tokens and token or nil, opened == 0 and i == #tokens
    elseif block_parts[token] then
      frame.last, frame.in_body = nil, false
    end
  end
  return { frame = frame, quote = quote }
end

---The lines of the last buffer that was indented, each with the reading after it.
---@type { line: string, reading: mapls.Reading }[]
local remembered = {}

---@param number integer
---@return mapls.Reading
local function reading_before(number)
  local reading, changed = { frame = { margin = 0, call = 0, item = 0 } }, false
  for i, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, number - 1, false)) do
    changed = changed or not remembered[i] or remembered[i].line ~= line
    if changed then
      remembered[i], remembered[i + 1] = { line = line, reading = read(reading, line) }, nil
    end
    reading = remembered[i].reading
  end
  return reading
end

---The plugin's 'indentexpr'.
---@param number integer A line of the current buffer.
---@return integer column -1 keeps the line as it is.
function M.of_line(number)
  local reading = reading_before(number)
  return reading.quote and -1 or column(reading.frame, (scan.tokens(vim.fn.getline(number))))
end

return M
