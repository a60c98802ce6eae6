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

.PHONY: demo test lint dist bench clean setup setup-test setup-bench
.DELETE_ON_ERROR:
.NOTPARALLEL:

demo: dist
	@exec dist/bin/vitrine demo --port $(PORT) $(if $(COLLECTION),"$(COLLECTION)")

test: setup-test dist lint
	$(CARGO) test --workspace --locked
	$(NODE) --test --test-concurrency=1 --test-reporter=spec tests/*.test.js

lint: setup-test $(TARGET)/widget/pkg/widget.js
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy -p vitrine-edge -p vitrine-widget --lib --examples --target $(WASM) --locked -- -D warnings
	env eslint --max-warnings 0
	env tsc -p widget
	env tsc -p edge

bench: setup-bench dist $(TARGET)/bench/convert.js
	$(NODE) bench/run.js $(ONLY)

dist: setup dist/bin/vitrine dist/edge/index.js dist/widget/vitrine.js dist/www/index.html

clean:
	rm -rf dist $(TARGET) node_modules

setup:
	@scripts/setup.sh
setup-test setup-bench:
	@scripts/setup.sh $(@:setup-%=%)

dist/bin/vitrine: $(SHARED) cli/Cargo.toml $(call files,cli/src)
	$(CARGO) build --release --locked -p vitrine-cli
	mkdir -p $(@D) && rm -f $@ && cp $(TARGET)/release/vitrine $@

# worker-build and wasm-pack set different compiler flags, so each has a target folder of its own.
dist/edge/index.js: $(SHARED) edge/Cargo.toml $(call files,edge/src) $(wildcard edge/*.mjs)
	CARGO_TARGET_DIR=$(TARGET)/edge WASM_BINDGEN_BIN="$$(command -v wasm-bindgen)" \
	  ESBUILD_BIN="$$(command -v esbuild)" \
	  worker-build edge --profile edge --no-opt --out-dir $(TARGET)/edge/pkg --locked
	mkdir -p $(@D) && cp edge/*.mjs $(addprefix $(TARGET)/edge/pkg/,index_bg.wasm index.js) $(@D)

$(TARGET)/widget/pkg/widget.js: $(SHARED) widget/Cargo.toml $(call files,widget/src)
	CARGO_TARGET_DIR=$(TARGET)/widget wasm-pack build widget --target web --mode no-install \
	  --profile widget --no-opt --no-pack --out-name widget --out-dir $(@D) -- --locked
	env wasm-opt -Oz --strip-debug --strip-producers $(@D)/widget_bg.wasm -o $(@D)/widget_bg.wasm

dist/widget/vitrine.js: $(TARGET)/widget/pkg/widget.js scripts/bundle-widget.js $(call files,widget/web)
	$(NODE) scripts/bundle-widget.js $(<D) $(@D)

dist/www/index.html: $(call files,www)
	rm -rf $(@D) && mkdir -p dist && cp -R www $(@D)

$(TARGET)/bench/convert.js: dist/edge/index.js edge/examples/convert.rs
	CARGO_TARGET_DIR=$(@D) cargo build -p vitrine-edge --example convert --profile edge --target $(WASM) --locked
	env wasm-bindgen --target web --out-dir $(@D) $(@D)/$(WASM)/edge/examples/convert.wasm
