# ---- Measuring; docs/performance.md and docs/accuracy.md have the details

BASE ?= HEAD

.PHONY: accuracy bench compare

accuracy: build ## Seed wrong keys in copies of the projects in DIRS, and count those that are found
	@test -n "$(DIRS)" || { echo 'usage: make accuracy DIRS="project..." [FLAGS=--misses]'; exit 2; }
	$(GO) run ./cmd/seed --mapls $(BINARY) $(FLAGS) $(DIRS)

bench: build ## Measure speed and memory on generated workspaces, or on the projects in DIRS
	$(GO) run ./cmd/bench --mapls $(BINARY) $(FLAGS) $(DIRS)

# The tool's status is 1 if reports differ, which is an answer and no failure.
compare: build ## Show how reports on the projects in DIR differ from those of the commit BASE
	@test -n "$(DIR)" || { echo 'usage: make compare DIR=folder-of-projects [BASE=commit] [FLAGS=--hints]'; exit 2; }
	rm -rf bin/base && mkdir -p bin/base/.source
	git archive --output bin/base/source.tar $(BASE) && tar -C bin/base/.source -xf bin/base/source.tar
	$(GO) -C bin/base/.source build -trimpath -o ../mapls ./cmd/mapls
	$(GO) build -o bin/compare ./cmd/compare
	bin/compare $(FLAGS) bin/base/mapls $(BINARY) "$(DIR)" || test $$? -eq 1
