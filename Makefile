# `make help` lists the targets. Building and testing need only Go and a C compiler.

GO            ?= go
NVIM_BIN      ?= nvim
GOLANGCI_LINT ?= golangci-lint
ACTIONLINT    ?= actionlint
PREFIX        ?= /usr/local
VERSION       := $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)

# Some shells leave the ~ of PREFIX=~/.local as it is.
override PREFIX := $(patsubst ~/%,$(HOME)/%,$(PREFIX))

# A release sets these for each of its targets.
BINARY       := bin/mapls
DIST         := dist
NVIM_BUILT    = $(NVIM_RT)
PARSER_CC     = $(CC)

VSCODE       := editors/vscode
MIX_PACKAGE  := editors/mix
MIX_TARGET    = $(DESTDIR)$(PREFIX)/share/mapls/mix
NVIM_RT      := editors/nvim
NVIM_QUERIES := $(patsubst grammar/queries/%,$(NVIM_BUILT)/queries/exm/%,$(wildcard grammar/queries/*.scm))
NVIM_PACKAGE := share/nvim/site/pack/mapls
NVIM_TARGET   = $(DESTDIR)$(PREFIX)/$(NVIM_PACKAGE)
NVIM_TEST     = $(NVIM_BIN) --clean --headless -i NONE -n -l $(NVIM_RT)/test/run.lua
PLATFORM      = $(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)
PACKAGE       = mapls-$(VERSION)-$(PLATFORM)
ARCHIVE       = $(PACKAGE)$(if $(filter windows-%,$(PLATFORM)),.zip,.tar.gz)
# A tag such as v1.2.3 is the extension's version too.
VSIX_VERSION  = $(shell echo '$(VERSION)' | sed -nE 's/^v?([0-9]+\.[0-9]+\.[0-9]+)$$/\1 --no-update-package-json/p')

.DEFAULT_GOAL := build
.DELETE_ON_ERROR:
.PHONY: help build example test test-race test-mix test-mix-example test-nvim test-dist test-vscode \
	lint lint-go lint-c lint-elixir lint-js lint-lua lint-shell lint-workflows install install-mix uninstall dist vsix nvim grammar clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-17s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## Build bin/mapls
	$(GO) build $(BUILD_FLAGS) -ldflags '$(strip -s -w -X main.version=$(VERSION) $(LINK_FLAGS))' -o $(BINARY) ./cmd/mapls

# The examples hold mistakes on purpose, so "errors were found" is the right status.
example: build ## Check the examples in docs/examples
	@$(BINARY) check docs/examples; test $$? -eq 1

# ---- Tests

test: ## Run the Go tests, and the Elixir and Neovim tests if those are installed
	$(GO) test ./...
	@if $(NVIM_BIN) --clean --headless -c 'if has("nvim-0.10") | quit | else | cquit | endif' \
		</dev/null >/dev/null 2>&1; then $(MAKE) --no-print-directory test-nvim; \
	else echo 'SKIPPED: the Neovim tests need Neovim 0.10 or later (on PATH, or in NVIM_BIN).'; fi
	@if command -v mix >/dev/null; then $(MAKE) --no-print-directory test-mix; \
	else echo 'SKIPPED: the soundness tests and those of the Mix package need Elixir on PATH.'; fi

# These start the goroutines, and drive all the other packages from them.
test-race: ## Run the short tests of concurrent code under the race detector
	$(GO) test -race -short ./analysis ./analysis/internal/manual ./analysis/internal/project ./analysis/internal/resolve ./cmd/mapls
	$(GO) test -race -short ./analysis/internal/syntax -run 'TestParsesRunSideBySide'
	$(GO) test -race -short ./analysis/internal/engine -worlds 25
	$(GO) test -race -short ./server -soak.edits 1000

test-mix: build ## Run the Mix package's tests
	cd $(MIX_PACKAGE) && MAPLS="$(CURDIR)/$(BINARY)" mix test --warnings-as-errors

test-mix-example: ## Format, test and release the Mix example, with the package as it is installed
	prefix=$$(mktemp -d) && trap 'rm -rf "$$prefix"' EXIT && \
		$(MAKE) --no-print-directory install-mix DESTDIR= PREFIX="$$prefix" && \
		$(MIX_PACKAGE)/test/example.sh "$$prefix"

test-nvim: build nvim ## Drive the plugin in headless Neovim (NVIM_BIN)
	$(NVIM_TEST) $(BINARY)

test-dist: dist ## Unpack the archive outside the checkout, and drive what it holds in Neovim
	prefix=$$(mktemp -d) && trap 'rm -rf "$$prefix"' EXIT && \
		tar -xzf dist/$(PACKAGE).tar.gz --strip-components=1 -C "$$prefix" && \
		$(NVIM_TEST) "$$prefix/bin/mapls" "$$prefix/$(NVIM_PACKAGE)/start/mapls"

test-vscode: vsix $(VSCODE)/test/workbench/node_modules/.installed ## Drive the package in VS Code (needs chromium)
	cd $(VSCODE) && MAPLS_VSIX=$(abspath dist/$(PACKAGE).vsix) npm run --silent test:e2e

# ---- Linters

lint: lint-go lint-c lint-elixir lint-js lint-lua lint-shell lint-workflows ## Run every linter

lint-go:
	$(GOLANGCI_LINT) run ./...

lint-c:
	$(CC) -std=c11 -fsyntax-only -Wall -Wextra -Wpedantic -Werror -I grammar/src \
		$$(git ls-files '*.c' ':!grammar/src/parser.c')

lint-elixir:
	mix format --check-formatted $$(git ls-files '*.ex' '*.exs' ':!:*testdata/*' ':!docs/' ':!$(MIX_PACKAGE)/example/')
	cd $(MIX_PACKAGE) && mix compile --force --warnings-as-errors

lint-js: $(VSCODE)/node_modules/.package-lock.json
	cd $(VSCODE) && npm run --silent typecheck && npm run --silent lint

lint-lua:
	cd $(NVIM_RT) && luacheck --quiet --no-color .

lint-shell:
	shellcheck .ci/run .ci/install-neovim $$(git ls-files '*.sh')

lint-workflows:
	$(ACTIONLINT)

# ---- Packages

install: install-mix nvim ## Install the binary, the Mix package and the Neovim plugin under PREFIX
	rm -rf "$(NVIM_TARGET)"
	install -d "$(NVIM_TARGET)/start/mapls"
	cp -R $(NVIM_RT)/* "$(NVIM_TARGET)/start/mapls"
	rm -r "$(NVIM_TARGET)/start/mapls/test"
	cp -R $(addprefix $(NVIM_BUILT)/,parser fallback queries) "$(NVIM_TARGET)/start/mapls"

install-mix: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(BINARY) "$(DESTDIR)$(PREFIX)/bin"
	rm -rf "$(MIX_TARGET)"
	install -d "$(MIX_TARGET)"
	cp -R $(MIX_PACKAGE)/mix.exs $(MIX_PACKAGE)/lib "$(MIX_TARGET)"

uninstall: ## Remove what `make install` put under PREFIX
	rm -f "$(DESTDIR)$(PREFIX)/bin/mapls"
	rm -rf "$(NVIM_TARGET)" "$(DESTDIR)$(PREFIX)/share/mapls"

dist: ## Pack what `make install` installs, and the docs, as dist/*.tar.gz
	rm -rf $(DIST)/$(PACKAGE) $(DIST)/$(ARCHIVE)
	$(MAKE) --no-print-directory install DESTDIR= PREFIX=$(DIST)/$(PACKAGE)
	mkdir -p $(DIST)/$(PACKAGE)/share/doc/mapls
	cp -R README.md docs $(NOTICES) $(DIST)/$(PACKAGE)/share/doc/mapls
	rm $(DIST)/$(PACKAGE)/share/doc/mapls/docs/*.go
	cd $(DIST) && $(if $(filter %.zip,$(ARCHIVE)),zip -qr,tar -czf) $(ARCHIVE) $(PACKAGE) && rm -rf $(PACKAGE)
	@echo $(DIST)/$(ARCHIVE)

vsix: build $(VSCODE)/node_modules/.package-lock.json ## Pack the VS Code extension, with the binary, as dist/*.vsix
	rm -rf $(VSCODE)/bin
	mkdir -p $(DIST) $(VSCODE)/bin
	cp $(BINARY) $(NOTICES) $(VSCODE)/bin
	cd $(VSCODE) && npm run --silent package -- $(VSIX_VERSION) --out $(abspath $(DIST)/$(PACKAGE).vsix) \
		--target $(subst windows,win32,$(subst amd64,x64,$(PLATFORM)))

$(VSCODE)/node_modules/.package-lock.json: $(VSCODE)/package-lock.json
	cd $(VSCODE) && npm ci --ignore-scripts

$(VSCODE)/test/workbench/node_modules/.installed: $(VSCODE)/test/workbench/package-lock.json
	$(VSCODE)/test/workbench/install.sh
	touch $@

# ---- Parsers

nvim: $(NVIM_BUILT)/parser/exm.so $(NVIM_BUILT)/fallback/parser/elixir.so $(NVIM_QUERIES) ## Build the Neovim plugin's tree-sitter parsers

$(NVIM_BUILT)/queries/exm/%.scm: grammar/queries/%.scm
	mkdir -p $(@D)
	cp $< $@

$(NVIM_BUILT)/parser/exm.so: $(wildcard grammar/src/*.c)
	mkdir -p $(@D)
	$(PARSER_CC) -O2 -shared -fPIC -I grammar/src -o $@ grammar/src/*.c

# The same Elixir grammar that the checker links, for people who have none in Neovim.
$(NVIM_BUILT)/fallback/parser/elixir.so:
	mkdir -p $(@D)
	$(GO) mod download github.com/smacker/go-tree-sitter
	src=$$($(GO) list -f '{{.Dir}}' github.com/smacker/go-tree-sitter/elixir) && \
		$(PARSER_CC) -O1 -shared -fPIC -o $@ "$$src/parser.c" "$$src/scanner.c"

# go-tree-sitter loads no ABI later than 14.
grammar: ## Regenerate and test grammar/src (needs the tree-sitter CLI)
	cd grammar && tree-sitter generate --abi 14 --no-bindings && tree-sitter test

clean: ## Remove what was built
	rm -rf bin dist $(MIX_PACKAGE)/_build $(MIX_PACKAGE)/example/_build $(VSCODE)/bin $(VSCODE)/out $(NVIM_RT)/parser $(NVIM_RT)/queries/exm $(NVIM_RT)/fallback/parser

include cmd/tools.mk cmd/release/release.mk
