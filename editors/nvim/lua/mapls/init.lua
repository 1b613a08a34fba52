local M = {}

---Changes the options. The plugin works without this call, and it may come at any time.
---@param options? mapls.Options
function M.setup(options)
  require("mapls.options").set(options or {})
  if vim.g.loaded_mapls then
    require("mapls.client").reconfigure()
  end
end

return M
