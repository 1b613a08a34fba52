-- The report of :checkhealth mapls.
local client = require("mapls.client")
local highlight = require("mapls.highlight")

local M = {}

local version_timeout_ms = 5000

local function check_binary()
  local binary = client.binary()
  if not binary then
    return vim.health.info("the server is started by a function in your vim.lsp.config")
  elseif vim.fn.executable(binary) == 0 then
    return vim.health.error("cannot run " .. binary, client.install_advice)
  end
  local result = vim.system({ binary, "--version" }, { text = true }):wait(version_timeout_ms)
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout), vim.fn.exepath(binary)))
  else
    vim.health.error(("%s --version failed: %s"):format(binary, result.stderr), client.install_advice)
  end
end

local function check_servers()
  local running = client.running()
  if #running == 0 then
    vim.health.info("no server is running: one starts when you open an .ex, .exs or .exm file")
  end
  for _, server in ipairs(running) do
    vim.health.ok("serving " .. (server.root_dir or "loose files"))
  end
  vim.health.info("the log is in " .. vim.lsp.log.get_filename())
end

---@param language string
local function check_parser(language)
  local path = highlight.find_parser(language)
  if not path then
    return vim.health.warn(("no %s parser"):format(language), "Run `make nvim` in the mapls checkout.")
  end
  for _, query in ipairs({ "highlights", "injections" }) do
    local loaded, problem = pcall(vim.treesitter.query.get, language, query)
    if not loaded then
      return vim.health.error(("the %s query of %s does not load: %s"):format(query, language, problem))
    end
  end
  vim.health.ok(("%s parser at %s"):format(language, path))
end

function M.check()
  vim.health.start("Server")
  check_binary()
  check_servers()

  vim.health.start("Highlighting")
  highlight.provide_elixir()
  check_parser("exm")
  check_parser("elixir")
end

return M
