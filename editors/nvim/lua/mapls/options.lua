local M = {}

---@class mapls.Options
---@field path? string The binary: a name on PATH, or a path.
---@field logLevel? "debug"|"info"|"warn"|"error"
---@field strict? boolean Check .ex and .exs files strictly.
---@field inlayHints? { variables?: boolean, signatures?: boolean }

---@type mapls.Options
local defaults = {
  path = "mapls",
  logLevel = "warn",
  strict = false,
  inlayHints = { variables = true, signatures = true },
}

local log_levels = { "debug", "info", "warn", "error" }

---The options in force. They are also the server's `mapls` settings.
---@type mapls.Options
M.current = defaults

---@param given table
---@param known table
---@param prefix string
local function check(given, known, prefix)
  for key, value in pairs(given) do
    local name, expected = prefix .. key, type(known[key])
    if known[key] == nil then
      error(("mapls: there is no option %s"):format(name), 0)
    elseif type(value) ~= expected then
      error(("mapls: option %s must be a %s, not a %s"):format(name, expected, type(value)), 0)
    elseif expected == "table" then
      check(value, known[key], name .. ".")
    end
  end
end

---Replaces the options, or raises an error that names the bad one.
---@param options mapls.Options
function M.set(options)
  check(options, defaults, "")
  if options.logLevel and not vim.tbl_contains(log_levels, options.logLevel) then
    error("mapls: option logLevel must be one of " .. table.concat(log_levels, ", "), 0)
  end
  M.current = vim.tbl_deep_extend("force", defaults, options)
end

return M
