# `make demo`, `make test`, `make dist` and `make bench` each install what they need first.

# Compiled build tools are kept here, outside the checkout.
export VITRINE_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/vitrine
export PATH := $(VITRINE_TOOLS)/rust:$(VITRINE_TOOLS)/bin:$(CURDIR)/node_modules/.bin:$(PATH)
# Through `env`, so that every version of make finds programs on the PATH above.
CARGO := env cargo
NODE := env node

PORT ?= 8080
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
WASM := wasm32-unknown-unknown

files = $(shell find $(1) -type f)
SHARED := Cargo.toml Cargo.lock shared/Cargo.toml $(call files,shared/src)
INDEX := index/Cargo.toml $(call files,index/src index/data)
PAGES := pages/Cargo.toml $(call files,pages/src pages/templates widget/web/strings)
WASM_PACKS := $(TARGET)/widget/pkg/widget.js $(TARGET)/widget/pkg/engine.js $(TARGET)/widget/pkg/older.js

.PHONY: demo test test-rust lint dist parts bench clean setup setup-test setup-bench
.DELETE_ON_ERROR:
.NOTPARALLEL:

demo: parts
	@exec dist/bin/vitrine demo --port $(PORT) $(if $(COLLECTION),"$(COLLECTION)")

test: setup-test dist
	$(NODE) tests/run.js lint test-rust

test-rust: setup
	$(CARGO) test --workspace --locked

lint: setup-test $(WASM_PACKS)
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy -p vitrine-edge -p vitrine-widget --lib --examples --target $(WASM) --locked -- -D warnings
	$(CARGO) clippy -p vitrine-index --no-default-features --features browser --target $(WASM) --locked -- -D warnings
	env eslint --max-warnings 0
	env tsc -p widget
	env tsc

bench: setup-bench parts $(TARGET)/bench/convert.js
	$(NODE) bench/run.js $(ONLY)

dist: parts
	$(NODE) scripts/pack.js

# All that goes in the package. npm's `prepare` makes this, so it must not call `npm pack`.
parts: setup dist/bin/vitrine dist/edge/index.js dist/widget/vitrine.js dist/www/index.html
	$(NODE) scripts/pack.js --describe

clean:
	rm -rf dist $(TARGET) node_modules

setup:
	@scripts/setup.sh
setup-test setup-bench:
	@scripts/setup.sh $(@:setup-%=%)

dist/bin/vitrine: $(SHARED) $(INDEX) $(PAGES) export/Cargo.toml cli/Cargo.toml $(call files,export/src cli/src)
	$(CARGO) build --release --locked -p vitrine-cli
	mkdir -p $(@D) && rm -f $@ && cp $(TARGET)/release/vitrine $@

# worker-build and wasm-pack set different compiler flags, so each has a target folder of its own.
$(TARGET)/edge/pkg/index.js: $(SHARED) $(INDEX) $(PAGES) edge/Cargo.toml $(call files,edge/src)
	CARGO_TARGET_DIR=$(TARGET)/edge WASM_BINDGEN_BIN="$$(command -v wasm-bindgen)" \
	  ESBUILD_BIN="$$(command -v esbuild)" \
	  worker-build edge --profile edge --no-opt --out-dir $(@D) --locked

dist/edge/index.js: $(TARGET)/edge/pkg/index.js dist/bin/vitrine dist/widget/vitrine.js scripts/bundle-edge.js \
  $(wildcard edge/*.mjs edge/worker/*)
	mkdir -p $(@D) && cp edge/*.mjs $(<D)/index_bg.wasm $(@D)
	$(NODE) scripts/bundle-edge.js $(<D) dist

# With `erase_components`, Leptos's views share one type, and so one copy of their code.
define wasm_pack
CARGO_TARGET_DIR=$(TARGET)/widget RUSTFLAGS="$$RUSTFLAGS --cfg erase_components" wasm-pack build $(1) --target web --mode no-install --profile widget \
  --no-opt --no-pack --out-name $(basename $(@F)) --out-dir $(@D) -- --locked $(2)
$(NODE) scripts/shrink-wasm.js $@
endef

$(TARGET)/widget/pkg/widget.js: scripts/shrink-wasm.js $(SHARED) widget/Cargo.toml $(call files,widget/src)
	$(call wasm_pack,widget)

$(TARGET)/widget/pkg/engine.js: scripts/shrink-wasm.js $(SHARED) $(INDEX)
	$(call wasm_pack,index,--no-default-features --features browser)

# The same engine with the readers of older formats, which a new site never downloads.
$(TARGET)/widget/pkg/older.js: scripts/shrink-wasm.js $(SHARED) $(INDEX)
	$(call wasm_pack,index,--no-default-features --features browser --features compat)

dist/widget/vitrine.js: $(WASM_PACKS) scripts/bundle-widget.js $(call files,widget/web)
	$(NODE) scripts/bundle-widget.js $(<D) dist

dist/www/index.html: dist/bin/vitrine dist/widget/vitrine.js $(call files,www)
	mkdir -p $(@D) && cp -R www/. $(@D)
	dist/bin/vitrine build www/sample/collection.jsonl --out $(@D)/static >/dev/null
	dist/bin/vitrine build www/sample/welsh.csv --config www/sample/welsh.toml --out $(@D)/welsh >/dev/null

$(TARGET)/bench/convert.js: dist/edge/index.js edge/examples/convert.rs
	CARGO_TARGET_DIR=$(@D) cargo build -p vitrine-edge --example convert --profile edge --target $(WASM) --locked
	env wasm-bindgen --target web --out-dir $(@D) $(@D)/$(WASM)/edge/examples/convert.wasm
