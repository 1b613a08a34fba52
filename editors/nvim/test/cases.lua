-- Each case gets a new editor, in a new copy of editors/testdata/shop.
local see = require("probes")

---@class mapls.test.Case
---@field name string
---@field init? string Lua for the editor's init.lua.
---@field files? table<string, string> More files, by path from the project.
---@field since? string The first Neovim that the case applies to.
---@field run fun(editor: mapls.test.Editor)

-- Code that has each rule of indentation.
local indented = [==[
defmodule Sample do
  type user = %<
    name: binary,
    tags: list(%<id: integer>)
  >
  type shape =
    %<kind: :circle>
    or %<kind: :square>

  def pick :: (r -> a)
    when a, r <: %<name: a, ...>
  def pick(user)
      when is_map(user) do
    ending = "do #{inspect("(")}" # fn (
    names =
      user.tags
      |> Enum.map(fn tag ->
        tag.id
      end)
      |> Enum.sort()

    case names do
      [] ->
        :do
      [<<first, _::binary>> | _] ->
        with {:ok, a} <- first,
             {:ok, b} <- a do
          {:ok,
           %{a: a, b: b}}
        else
          _ -> ~r/[(]/
        end
    end
  rescue
    _ ->
      %{
        ending: ?(
      }
  end

  def short(x),
    do: x
end]==]

---@return string
local function buffer_text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

---@type mapls.test.Case[]
return {
  {
    name = "typing indents a line at a time",
    files = { ["new.exm"] = "" },
    run = function(editor)
      editor:open("new.exm")
      editor:type("i" .. indented:gsub("\n +", "\n"):gsub("<", "<lt>"):gsub("\n", "<CR>") .. "<Esc>")
      editor:expect(indented, buffer_text)
    end,
  },
  {
    name = "= indents a file, and leaves a heredoc as it is",
    files = { ["flat.exm"] = indented:gsub("\n +", "\n") .. '\n   x = """\n     do (\n """\n   x' },
    run = function(editor)
      editor:open("flat.exm")
      editor:type("gg=G")
      editor:expect(indented .. '\nx = """\n     do (\n """\nx', buffer_text)
    end,
  },
  {
    name = "hover shows a type",
    run = function(editor)
      editor:open("user.exm")
      editor:type("9G$K")
      editor:expect("name :: binary", see.hover)
    end,
  },
  {
    name = "an edit raises a diagnostic, and another clears it",
    run = function(editor)
      editor:open("user.exm")
      editor:type("9Gf,a é😀<Esc>$ciwemail<Esc>")
      editor:expect({ "9 email: key :email may be undefined" }, see.diagnostics)
      editor:type("ciwname<Esc>")
      editor:expect({}, see.diagnostics)
    end,
  },
  {
    name = "definition goes from a field to its type",
    run = function(editor)
      editor:open("user.exm")
      editor:type("9G$<C-]>")
      editor:expect("user.exm:2 name", see.cursor)
    end,
  },
  {
    name = "definition goes from a field to a struct in another file",
    run = function(editor)
      editor:open("lib/shop.ex")
      editor:type("9Gfp:lua vim.lsp.buf.definition()<CR>")
      editor:expect("lib/shop/item.ex:2 price", see.cursor)
    end,
  },
  {
    name = "completion lists the keys",
    run = function(editor)
      editor:open("user.exm")
      editor:type("9G$ciw<C-x><C-o>")
      editor:expect({ "age Field", "email Field", "name Field" }, see.completions)
    end,
  },
  {
    name = "rename changes a field in every file, and spares its namesake",
    run = function(editor)
      editor:open("lib/shop.ex")
      editor:type("9Gfp:lua vim.lsp.buf.rename('cents')<CR>")
      editor:expect({ "item.ex:2", "item.ex:4", "shop.ex:12", "shop.ex:9" }, see.lines_with, "cents")
      editor:expect({ "shop.ex:14" }, see.lines_with, "price")
    end,
  },
  {
    name = "rename follows a schema's field into a template",
    run = function(editor)
      editor:open("lib/shop_web/stock_live.ex")
      editor:type("5Gf:l:lua vim.lsp.buf.rename('aisle')<CR>")
      editor:expect({ "stock_live.ex:5", "stock_live.html.heex:2" }, see.lines_with, "aisle")
      editor:open("lib/shop_web/stock_live.html.heex")
      editor:expect(true, see.buffer_has, '<p class="shelf">On shelf {@stock.aisle}</p>')
    end,
  },
  {
    name = "a template is checked, and leads to its assigns",
    run = function(editor)
      editor:open("lib/shop_web/stock_live.html.heex")
      editor:type("f@lciwheeding<Esc>")
      editor:expect({ "1 heeding: key :heeding is undefined; did you mean :heading?" }, see.diagnostics)
      editor:type("2G0f@l<C-]>")
      editor:expect("lib/shop_web/stock_live.ex:13 stock", see.cursor)
    end,
  },
  {
    name = "an .eex template is served",
    files = { ["lib/note.html.eex"] = "" },
    run = function(editor)
      editor:open("lib/note.html.eex")
      editor:expect({ "shop" }, see.roots)
    end,
  },
  {
    name = "a quick fix mends a misspelt key",
    init = "vim.ui.select = function(items, _, choose) choose(items[1]) end",
    run = function(editor)
      editor:open("user.exm")
      editor:type("9G$ciwnmae<Esc>")
      editor:expect({ "9 nmae: key :nmae is undefined; did you mean :name?" }, see.diagnostics)
      editor:type(":lua vim.lsp.buf.code_action()<CR>")
      editor:expect(true, see.buffer_has, "user.name")
      editor:expect({}, see.diagnostics)
    end,
  },
  {
    name = "inlay hints follow the options",
    files = { ["point.exm"] = "def origin, do: %{x: 0}\npoint = origin()" },
    init = "require('mapls').setup({ inlayHints = { variables = false, signatures = false } })",
    run = function(editor)
      local function count_hints()
        local range = { start = { line = 0, character = 0 }, ["end"] = { line = 2, character = 0 } }
        local params = { textDocument = vim.lsp.util.make_text_document_params(), range = range }
        local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/inlayHint", params, 10000))
        return #(answer.result or {})
      end
      editor:open("point.exm")
      editor:expect(0, count_hints)
      editor:type(":lua require('mapls').setup({ inlayHints = { variables = false } })<CR>")
      editor:expect(1, count_hints)
      editor:expect({ 1 }, see.server_ids)
    end,
  },
  {
    name = "an .exm file is highlighted, with Elixir injected",
    run = function(editor)
      editor:open("user.exm")
      local texts = { "type", "integer", "Hello", "end" }
      editor:expect({ "exm keyword", "exm type", "elixir string", "elixir keyword" }, see.highlights, texts)
    end,
  },
  {
    name = "annotations in an .ex file are highlighted",
    run = function(editor)
      editor:open("lib/shop.ex")
      local texts = { "defmodule", "type", "binary", "integer)" }
      editor:expect({ "elixir keyword", "exm keyword", "exm type", "exm type" }, see.highlights, texts)
    end,
  },
  {
    name = "an umbrella, its apps and its dependencies share a server",
    files = {
      ["../big/mix.exs"] = '[apps_path: "apps"]',
      ["../big/apps/a/mix.exs"] = "",
      ["../big/apps/b/mix.exs"] = "",
      ["../big/deps/c/mix.exs"] = "",
      ["../big/examples/demo/mix.exs"] = "",
    },
    run = function(editor)
      for _, project in ipairs({ "apps/a", "apps/b", "deps/c", "examples/demo" }) do
        editor:open("../big/" .. project .. "/mix.exs")
      end
      editor:open("user.exm")
      editor:expect({ "big", "demo", "shop" }, see.roots)
    end,
  },
  {
    name = "loose files are checked by one server",
    files = { ["../a.exm"] = "", ["../b.exm"] = "%{a: 1}.other" },
    run = function(editor)
      editor:open("../a.exm")
      editor:open("../b.exm")
      editor:expect({ "1 other: key :other is undefined" }, see.diagnostics)
      editor:expect({ "(none)" }, see.roots)
    end,
  },
  {
    name = ":MaplsRestart shuts the server down, and starts a new one",
    init = "require('mapls').setup({ logLevel = 'debug' })",
    run = function(editor)
      editor:open("user.exm")
      editor:type(":MaplsRestart<CR>")
      editor:expect({ 2 }, see.server_ids)
      editor:expect(true, see.log_has, "shutdown")
      editor:type("9G$K")
      editor:expect("name :: binary", see.hover)
    end,
  },
  {
    name = ":checkhealth finds the binary, the server and the parsers",
    run = function(editor)
      editor:open("user.exm")
      editor:type(":checkhealth mapls<CR>")
      for _, text in ipairs({ "OK mapls ", "OK serving ", "OK exm parser", "OK elixir parser" }) do
        editor:expect(true, see.buffer_has, text)
      end
      editor:expect(false, see.buffer_has, "ERROR")
    end,
  },
  {
    name = "a missing binary is explained, and a corrected path is taken",
    init = "require('mapls').setup({ path = 'absent/mapls' })",
    run = function(editor)
      editor:type(":edit user.exm<CR>")
      editor:expect(true, see.messages_have, "cannot run absent/mapls. Put a release of it on PATH")
      editor:type(":lua require('mapls').setup()<CR>")
      editor:expect({ "shop" }, see.roots)
    end,
  },
  {
    name = "a bad option is named",
    run = function(editor)
      local function refusal(options)
        return select(2, pcall(require("mapls").setup, options))
      end
      editor:expect("mapls: there is no option inlayHints.types", refusal, { inlayHints = { types = true } })
      editor:expect("mapls: option path must be a string, not a number", refusal, { path = 1 })
      editor:expect("mapls: option logLevel must be one of debug, info, warn, error", refusal, { logLevel = "all" })
    end,
  },
  {
    name = "vim.lsp.config overrides the options",
    since = "0.11",
    init = "require('mapls').setup({ path = 'absent' }) vim.lsp.config('mapls', { cmd = { 'mapls', 'lsp' } })",
    run = function(editor)
      editor:open("user.exm")
      editor:expect({ "mapls", "lsp" }, function()
        return vim.lsp.get_clients()[1].config.cmd
      end)
    end,
  },
}
