# SPDX-License-Identifier: GPL-2.0-only
# The commands for people. The kernel's own build reads Kbuild.

# Yocto says KERNEL_SRC, with the kernel's build folder in O, which make hands on by itself.
KDIR ?= $(or $(KERNEL_SRC),$(KERNELDIR),/lib/modules/$(shell uname -r)/build)
KERNEL_OUTPUT = $(if $(filter command line,$(origin O)),$(O),$(KBUILD_OUTPUT))
PREFIX ?= /usr/local
INSTALL_MOD_PATH ?= $(DESTDIR)

.PHONY: modules modules_install overlays install uninstall deb demo shell check test test-kernels \
	test-install test-pi test-clients test-python stress coverage bench pictures lint clean help
.NOTPARALLEL:

modules: ## build ssd1306.ko for the running kernel, or for KDIR
	@tools/check-kernel.sh "$(if $(filter /%,$(KERNEL_OUTPUT)),,$(KDIR)/)$(KERNEL_OUTPUT)"
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

modules_install: ## install that one module, with no DKMS [INSTALL_MOD_PATH=]
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" INSTALL_MOD_PATH="$(INSTALL_MOD_PATH)" modules_install

overlays: ## compile the overlays into build/overlays
	@bash -c '. tests/vm/lib.sh; command -v dtc cpp | wc -l | grep -qx 2 || \
		! command -v apt-get >/dev/null || need_packages device-tree-compiler cpp'
	@$(MAKE) -s -C overlays

install: ## set it all up, with DKMS (as root); or only stage the files [DESTDIR=, PREFIX=]
ifneq ($(DESTDIR),)
	@tools/setup/stage.sh "$(DESTDIR)" "$(PREFIX)"
else ifeq ($(origin PREFIX)$(filter /usr/local /usr/local/,$(PREFIX)),command line)
	$(error PREFIX goes with DESTDIR: an install on this system is always under /usr/local)
else
	@tools/install.sh install
endif

uninstall: ## undo an install on this system
	$(if $(DESTDIR),$(error to undo an install into DESTDIR, delete that folder))
	@tools/install.sh uninstall

deb: ## build two Debian packages that do the same
	@tools/build-deb.sh

demo: ## show a console and an animation on the virtual panel [PANEL=, BUS=, ROTATION=]
	@tests/demo/run.sh demo

shell: ## a guest shell beside the live virtual panel [PANEL=, BUS=, ROTATION=, FILES=]
	@tests/demo/run.sh shell

check: ## the quick loop: KUnit, and one guest on I2C and SPI
	@tests/run.sh check

test: ## KUnit and the guest tests, on a sanitizer kernel [ONLY=, KERNEL=]
	@tests/run.sh test

test-kernels: ## build for, and boot, the other kernels and architectures
	@tests/run.sh kernels

test-install: ## the package, DKMS, the doctor, the examples and Weston
	@tests/run.sh install

test-pi: ## the overlays and the real bus drivers, on QEMU's Raspberry Pi 3
	@tests/run.sh pi

test-clients: ## the manual's recipes, on Debian 13's programs [RECIPES=]
	@tests/run.sh clients

test-python: ## ssd1306_fb, ssd1306-show and its unit, under systemd [ONLY=]
	@tests/run.sh python

stress: ## the long stress run [SEED=, FRAMES=, REBINDS=]
	@tests/run.sh stress

coverage: ## the driver's line coverage under "make test"
	@tests/run.sh coverage

bench: ## this driver beside its peers
	@tests/bench/run.sh

pictures: ## draw the manual's pictures again
	@tests/pictures/run.sh

lint: ## checkpatch, sparse, W=1, shellcheck, flake8 and mypy
	@tests/lint.sh

clean: ## remove all that was built, but not the cache
	rm -rf build
	rm -f ssd1306.ko ssd1306.mod* *.o .*.o .*.cmd Module.symvers modules.order named_panels.h
	find drivers \( -name '*.o' -o -name '.*.cmd' \) -delete

help: ## list these
	@sed -n 's/^\([a-z_-]*\): ## /\1\t/p' Makefile | expand -t 17
