# SPDX-License-Identifier: GPL-2.0-only
# The programs that run in the guest. The harness sets CC and O.

CFLAGS := -O2 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Werror -D_GNU_SOURCE -MMD -I. -I/usr/include/libdrm
vpath %.c ../../bench ../../demo

objects = $(patsubst %.c,$(O)/%.o,$(notdir $(1)))
shared := $(call objects,fb.c kms.c panel.c picture.c replay.c util.c)

$(O)/guest-tests: $(call objects,runner.c $(wildcard test_*.c)) $(shared)
$(O)/bench: $(call objects,$(wildcard ../../bench/*.c)) $(shared)
$(O)/orbit: $(O)/orbit.o $(shared)
$(O)/watch-glass: $(O)/watch-glass.o $(shared)

$(addprefix $(O)/,guest-tests bench orbit watch-glass):
	$(CC) -static -s -pthread -o $@ $^ -lm

$(O)/%.o: %.c
	@mkdir -p $(O)
	$(CC) $(CFLAGS) -c -o $@ $<

-include $(wildcard $(O)/*.d)
