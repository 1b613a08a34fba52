-- Starts and restarts the servers. Neovim 0.11 attaches buffers by itself; 0.10 needs an autocommand.
local options = require("mapls.options")
local root = require("mapls.root")

local M = {}

local has_lsp_config = vim.fn.has("nvim-0.11") == 1
local has_client_methods = vim.fn.has("nvim-0.11") == 1
local filetypes = { "elixir", "exm", "heex", "eelixir" }
local stop_timeout_ms = 2000

M.install_advice = 'Put a release of it on PATH, or call require("mapls").setup({ path = "..." }).'

---@return vim.lsp.Client[]
function M.running()
  return vim.lsp.get_clients({ name = "mapls" })
end

---Calls a client's method. Those of Neovim 0.10 take no `self`, and would read it as their first argument.
---@param client vim.lsp.Client
---@param method string
---@param ... any
---@return any
local function call(client, method, ...)
  if has_client_methods then
    return client[method](client, ...)
  end
  return client[method](...)
end

---Returns the configuration with the user's own vim.lsp.config applied.
---@return table
local function effective_config()
  return has_lsp_config and vim.lsp.config.mapls or M.config()
end

---Returns the binary that will run, or nil if the user starts the server with a function.
---@return string?
function M.binary()
  local cmd = effective_config().cmd
  return type(cmd) == "table" and cmd[1] or nil
end

---@return boolean
local function binary_is_missing()
  local binary = M.binary()
  return binary ~= nil and vim.fn.executable(binary) == 0
end

---@param buffer integer
---@param start fun(root_dir?: string)
local function with_root(buffer, start)
  local file = vim.api.nvim_buf_get_name(buffer)
  if vim.bo[buffer].buftype == "" and file ~= "" and not file:find("^%a[%w+.-]*://") then
    start(root.find(file))
  end
end

---Returns the client's configuration, in the form of vim.lsp.config.
---@return table
function M.config()
  return {
    name = "mapls",
    cmd = { vim.fs.normalize(options.current.path), "lsp", "--log-level", options.current.logLevel },
    filetypes = filetypes,
    root_dir = with_root,
    settings = { mapls = options.current },
    before_init = function(params, config)
      params.initializationOptions = config.settings.mapls
    end,
  }
end

---Neovim 0.10's own rule would start one more server for each loose file.
---@param client vim.lsp.Client
---@param config vim.lsp.ClientConfig
---@return boolean
local function serves_same_root(client, config)
  return client.name == config.name and client.root_dir == config.root_dir and not call(client, "is_stopped")
end

---@param buffer integer
local function attach(buffer)
  local config = effective_config()
  local function start(root_dir)
    local rooted = vim.deepcopy(config)
    rooted.root_dir = root_dir
    vim.lsp.start(rooted, { bufnr = buffer, reuse_client = serves_same_root })
  end
  if type(config.root_dir) == "function" then
    config.root_dir(buffer, start)
  else
    start(config.root_dir)
  end
end

-- A plugin manager may call setup() just after loading the plugin, so the verdict waits.
local warn_if_missing = vim.schedule_wrap(function()
  if binary_is_missing() then
    vim.notify_once(("mapls: cannot run %s. %s"):format(M.binary(), M.install_advice), vim.log.levels.WARN)
  end
end)

---@param buffer integer
local function serve(buffer)
  if has_lsp_config and vim.lsp.is_enabled and not vim.lsp.is_enabled("mapls") then
    return
  elseif binary_is_missing() then
    warn_if_missing()
  else
    attach(buffer)
  end
end

local function serve_open_buffers()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.tbl_contains(filetypes, vim.bo[buffer].filetype) then
      serve(buffer)
    end
  end
end

---Serves the buffers that are open, and those opened from now on.
function M.enable()
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("mapls.client", {}),
    pattern = filetypes,
    callback = function(event)
      if has_lsp_config then
        warn_if_missing()
      else
        serve(event.buf)
      end
    end,
  })
  if has_lsp_config then
    vim.lsp.enable("mapls")
  end
  vim.schedule(serve_open_buffers)
end

---Stops every server, by force if it does not answer, and starts those that are needed.
function M.restart()
  for _, force in ipairs({ false, true }) do
    for _, client in ipairs(M.running()) do
      call(client, "stop", force)
    end
    vim.wait(stop_timeout_ms, function()
      return #M.running() == 0
    end)
  end
  serve_open_buffers()
end

---Applies changed options: a new command line by a restart, the rest by a notification.
function M.reconfigure()
  if has_lsp_config then
    vim.lsp.config("mapls", {}) -- Makes Neovim read lsp/mapls.lua again.
  end
  local config = effective_config()
  for _, client in ipairs(M.running()) do
    if not vim.deep_equal(client.config.cmd, config.cmd) then
      return M.restart()
    end
    client.settings = config.settings
    call(client, "notify", "workspace/didChangeConfiguration", { settings = config.settings })
  end
  serve_open_buffers()
end

return M
