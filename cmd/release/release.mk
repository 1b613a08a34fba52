# ---- Releases; docs/install.md says what they need

ZIG     ?= zig
TARGETS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64

RELEASE := dist/release
CROSS   := dist/cross
STUBS   := $(abspath $(CROSS)/stubs)

os_of   = $(word 1,$(subst -, ,$(1)))
arch_of = $(word 2,$(subst -, ,$(1)))
zig_cc  = $(ZIG) cc -target $(zig_$(call arch_of,$(1)))-$($(2)_$(call os_of,$(1)))

zig_amd64 := x86_64
zig_arm64 := aarch64
# Go needs macOS 12. Neovim loads the parsers, and on Linux it has glibc.
binary_linux    := linux-musl
binary_darwin   := macos.12.0
binary_windows  := windows-gnu
parsers_linux   := linux-gnu.2.17
parsers_darwin  := $(binary_darwin)
parsers_windows := $(binary_windows)
link_linux      := -linkmode external -extldflags "-static -s"
link_darwin     := -extldflags "-L$(STUBS) -F$(STUBS)"

.PHONY: release test-release

release: ## Cross-compile the archives and .vsix files of all TARGETS into dist/release (needs zig)
	@$(ZIG) version >/dev/null || { echo 'make release needs zig: put it on PATH, or name it in ZIG.'; exit 2; }
	rm -rf $(RELEASE)
	cmd/release/stubs.sh "$(STUBS)"
	set -e; for target in $(TARGETS); do $(MAKE) --no-print-directory release-$$target; done
	cd $(RELEASE) && shasum -a 256 mapls-* >SHA256SUMS && cat SHA256SUMS

release-%: export GOOS = $(call os_of,$*)
release-%: export GOARCH = $(call arch_of,$*)
release-%: export CGO_ENABLED = 1
release-%: $(VSCODE)/node_modules/.package-lock.json
	mkdir -p $(CROSS)/$*
	GO="$(GO)" ZIG="$(ZIG)" cmd/release/notices.sh >$(CROSS)/$*/THIRD-PARTY-NOTICES.txt
	CC="$(call zig_cc,$*,binary)" $(MAKE) --no-print-directory dist vsix DIST=$(RELEASE) \
		BINARY=$(CROSS)/$*/mapls$$($(GO) env GOEXE) BUILD_FLAGS=-trimpath LINK_FLAGS='$(link_$(GOOS))' \
		NVIM_BUILT=$(CROSS)/$*/nvim PARSER_CC="$(call zig_cc,$*,parsers) -s" NOTICES=$(CROSS)/$*/THIRD-PARTY-NOTICES.txt

test-release: ## Unpack the release's archive of TARGET, and adopt a project with it, under RUNNER if given
	cmd/release/try.sh $(wildcard $(addprefix $(RELEASE)/mapls-*-$(or $(TARGET),$(PLATFORM)),.tar.gz .zip)) $(RUNNER)
