-- Collects the uses of deprecated functions, also those that Neovim does not yet warn of.
local M = {}

---@type string[]
local uses = {}

---Starts collecting. It must run before the code under test.
function M.watch()
  local deprecate = vim.deprecate
  vim.deprecate = function(name, ...)
    table.insert(uses, debug.traceback(name .. " is deprecated", 3))
    return deprecate(name, ...)
  end
end

---Returns the uses since the last call, each with its stack.
---@return string[]
function M.take()
  local taken = uses
  uses = {}
  return taken
end

return M
