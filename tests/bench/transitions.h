/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BENCH_TRANSITIONS_H
#define BENCH_TRANSITIONS_H

/* For "ssd1306" or "ssd130x", in a guest whose console takes the first framebuffer */
void measure_transitions(const char *driver);

#endif /* BENCH_TRANSITIONS_H */
