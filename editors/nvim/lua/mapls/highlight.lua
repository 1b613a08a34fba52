-- Tree-sitter highlighting. Our parser reads annotations, and leaves the code to Elixir's.
local M = {}

local plugin_folder = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")

---Holds an Elixir parser and queries. It stays off 'runtimepath' unless the user has no
---such parser, because queries fit only the version of the grammar they were written for.
local fallback = vim.fs.joinpath(plugin_folder, "fallback")

---@param language string
---@return string? path
function M.find_parser(language)
  return vim.api.nvim_get_runtime_file("parser/" .. language .. ".*", false)[1]
end

---Makes sure of an Elixir parser, and reports whether it is the plugin's own.
---@return boolean
function M.provide_elixir()
  if not M.find_parser("elixir") and vim.uv.fs_stat(vim.fs.joinpath(fallback, "parser")) then
    vim.opt.runtimepath:append(fallback)
  end
  return vim.startswith(M.find_parser("elixir") or "", fallback)
end

---@param event { buf: integer, match: string }
local function start(event)
  local is_fallback = M.provide_elixir()
  if event.match == "exm" and M.find_parser("exm") then
    vim.treesitter.start(event.buf, "exm")
  elseif event.match == "exm" then
    vim.notify_once("mapls: no highlighting until you run `make nvim` in the mapls checkout", vim.log.levels.WARN)
  elseif is_fallback and #vim.api.nvim_get_runtime_file("syntax/elixir.*", false) == 0 then
    -- Nothing else would highlight this Elixir file.
    vim.treesitter.start(event.buf, "elixir")
  end
end

function M.enable()
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("mapls.highlight", {}),
    pattern = { "elixir", "exm" },
    callback = start,
  })
end

return M
