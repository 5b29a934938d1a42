/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GUEST_RUNNER_H
#define GUEST_RUNNER_H

#include "fb.h"
#include "kms.h"

enum {
	/* The test binds a driver itself. */
	UNBOUND = 1,
	/* It answers for breaches and the power state itself, as another driver may fail those. */
	UNCHECKED = 2,
};

struct test {
	const char *name;
	/* Patterns, separated by spaces. The test runs once on every rig that matches. */
	const char *rigs;
	int flags;
	void (*function)(const struct panel *panel);
};

/*
 * A test gets the rig's first module, with our driver bound. After it the driver
 * is unbound; every module must then be powered down, and have seen no breach.
 */
#define TEST(function, rigs, flags) { #function, rigs, flags, function }

/* Each list ends with an empty entry. */
extern const struct test clients_tests[], faults_tests[], field_tests[], formats_tests[],
			 lifetime_tests[], matrix_tests[], model_tests[], motion_tests[],
			 peers_tests[], power_tests[], probe_tests[], settings_tests[],
			 setups_tests[], stress_tests[], sweep_tests[], transitions_tests[],
			 updates_tests[], vblank_tests[];

extern const char *current_rig;

noreturn void skip(const char *reason);
/* A number that the job may set in the environment */
unsigned int option(const char *name, unsigned int fallback);
/* Have a system suspend go as far as that level of pm_test, and resume at once. */
void choose_suspend_test(const char *level);
/* Show a random picture, and see that it is on the glass as the flip ends. */
void show_noise(struct kms *kms, const struct panel *panel, struct picture *picture,
		unsigned int *seed);
/* A new client gets the size of the glass, and its picture shows upright. */
void expect_working(const struct panel *panel);

#endif /* GUEST_RUNNER_H */
