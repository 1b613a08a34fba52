-- Reads a line of the dialect for its brackets and blocks. Code is seldom whole
-- while it is typed, so no parser would do.
local M = {}

---A string, a sigil or a heredoc that is still open.
---@class mapls.Quote
---@field closer string
---@field interpolates boolean

local closers = { ["("] = ")", ["["] = "]", ["{"] = "}", ["<"] = ">" }

---@param line string
---@param at integer The position of the opening mark.
---@param interpolates boolean
---@return mapls.Quote
local function open_quote(line, at, interpolates)
  local mark, triple = line:sub(at, at), line:sub(at, at + 2)
  local is_heredoc = triple == '"""' or triple == "'''"
  return { closer = is_heredoc and triple or closers[mark] or mark, interpolates = interpolates }
end

---@param line string
---@param at integer
---@param quote mapls.Quote
---@return integer? after The position after the closing mark, if the line has it.
local function skip_quote(line, at, quote)
  if #quote.closer == 3 then
    return line:match("^%s*" .. quote.closer .. "()", at)
  end
  while at <= #line do
    local char = line:sub(at, at)
    if char == quote.closer then
      return at + 1
    end
    at = char == "\\" and at + 2 or quote.interpolates and line:match("^#%b{}()", at) or at + 1
  end
end

-- Each matches a token at a position. The first that does is taken.
local patterns = {
  "^%?\\?.",
  "^%%[%w_.]*<",
  "^::",
  "^[:.@]?[%w_\128-\255]+[?!]?:%f[%s%z]",
  "^[:.@]?[%w_\128-\255]+[?!]?",
  "^[-=|<]>",
  "^<<<",
  "^<<",
  "^[=!<]=+",
  "^>=",
  "^<[-:]",
  "^[+&|-][+&|-]?",
  "^.",
}

---Returns the tokens of a line, without its comment. A string is the one token `"`.
---@param line string
---@param quote? mapls.Quote What the line before left open.
---@return string[] tokens
---@return mapls.Quote? quote What this line leaves open.
function M.tokens(line, quote)
  local tokens, at = {}, 1 ---@type string[], integer?
  while true do
    if quote then
      at = skip_quote(line, at, quote)
      if not at then
        return tokens, quote
      end
      quote = nil
    end
    at = line:find("%S", at)
    if not at or line:sub(at, at) == "#" then
      return tokens
    end
    local mark = line:match("^()[\"']", at) or line:match("^~%a%w*()[\"'/|([{<]", at)
    local token = '"'
    if mark then
      quote = open_quote(line, mark, not line:find("^~%u", at))
      at = mark + #quote.closer
    else
      for _, pattern in ipairs(patterns) do
        token = line:match(pattern, at)
        if token then
          break
        end
      end
      at = at + #token
    end
    tokens[#tokens + 1] = token
  end
end

return M
