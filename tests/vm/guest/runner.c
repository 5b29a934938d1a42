// SPDX-License-Identifier: GPL-2.0-only
/*
 * guest-tests PATTERN...: run the tests whose suite/test/rig name matches a
 * pattern, each in a process of its own, and log "ok" or "not ok" for each.
 */

#include <fnmatch.h>
#include <glob.h>
#include <sys/wait.h>

#include "runner.h"

#define EXIT_SKIPPED	77

static const struct {
	const char *name;
	const struct test *tests;
} suites[] = {
	{ "model", model_tests }, { "clients", clients_tests }, { "formats", formats_tests },
	{ "settings", settings_tests }, { "updates", updates_tests }, { "matrix", matrix_tests },
	{ "peers", peers_tests }, { "power", power_tests }, { "faults", faults_tests },
	{ "sweep", sweep_tests }, { "probe", probe_tests }, { "lifetime", lifetime_tests },
	{ "stress", stress_tests }, { "field", field_tests }, { "motion", motion_tests },
	{ "vblank", vblank_tests }, { "setups", setups_tests },
	{ "transitions", transitions_tests },
};

const char *current_rig;

void skip(const char *reason)
{
	report("# %s", reason);
	_exit(EXIT_SKIPPED);
}

unsigned int option(const char *name, unsigned int fallback)
{
	const char *value = getenv(name);

	return value ? strtoul(value, NULL, 0) : fallback;
}

void show_noise(struct kms *kms, const struct panel *panel, struct picture *picture,
		unsigned int *seed)
{
	picture_for(picture, panel);
	picture_noise(picture, seed);
	kms_show(kms, picture);
	expect_glass(panel, picture, 0);
}

void expect_working(const struct panel *panel)
{
	unsigned int seed = 33;
	struct picture picture;
	struct kms kms;

	kms_open(&kms, panel);
	CHECK_EQ(kms.mode.hdisplay, panel->width);
	CHECK_EQ(kms.mode.vdisplay, panel->height);
	show_noise(&kms, panel, &picture, &seed);
	kms_close(&kms);
}

void choose_suspend_test(const char *level)
{
	CHECK(!write_file("/sys/power/pm_test", level));
	CHECK(!write_file("/sys/module/suspend/parameters/pm_test_delay", "0"));
}

static void run_on_rig(const struct test *test)
{
	struct panel panel;

	rig_mount(current_rig);
	CHECK(panel_find(&panel, 0));
	log_mark();
	if (!(test->flags & UNBOUND))
		panel_bind(&panel);

	test->function(&panel);

	context("the unbind at the end");
	for (int module = 0; !(test->flags & UNCHECKED) && panel_find(&panel, module); module++) {
		if (panel_is_bound(&panel))
			panel_unbind(&panel);
		expect_no_breach(&panel);
		expect_powered_down(&panel);
	}
}

static void run_test(const struct test *test, const char *name)
{
	pid_t child = fork();
	struct panel panel;
	int status;

	if (!child) {
		run_on_rig(test);
		_exit(EXIT_SUCCESS);
	}
	CHECK(waitpid(child, &status, 0) == child);

	/* After a failure or a skip, the driver must still let go before its supplies do. */
	for (int module = 0; panel_find(&panel, module); module++)
		if (panel_is_bound(&panel))
			panel_unbind(&panel);
	rig_mount("none");
	CHECK(!run("[ -d " PARAMETERS " ] || modprobe ssd1306"));
	CHECK(!write_file(PARAMETERS "fbdev_bpp", "32"));
	/* Not sooner: Linux 6.18 crashes if this changes under a bound device. */
	CHECK(!write_file(FBDEV_EMULATION, "1"));

	if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SKIPPED)
		report("ok %s # SKIP", name);
	else
		report("%s %s", status ? "not ok" : "ok", name);
}

static bool is_wanted(const char *name, char **patterns)
{
	while (*patterns && fnmatch(*patterns, name, 0))
		patterns++;
	return *patterns;
}

static void run_on_each_rig(const char *suite, const struct test *test, char **patterns)
{
	char *list = strdupa(test->rigs), *pattern, name[PATH_SIZE];
	glob_t rigs;

	while ((pattern = strsep(&list, " "))) {
		if (glob(text("/sys/firmware/devicetree/base/rigs/%s", pattern), 0, NULL, &rigs))
			fail("no rig matches %s", pattern);

		for (size_t i = 0; i < rigs.gl_pathc; i++) {
			current_rig = basename(rigs.gl_pathv[i]);
			snprintf(name, sizeof(name), "%s/%s/%s", suite, test->name, current_rig);
			if (is_wanted(name, patterns))
				run_test(test, name);
		}
		globfree(&rigs);
	}
}

int main(int argc, char **argv)
{
	for (size_t i = 0; i < COUNT_OF(suites); i++)
		for (const struct test *test = suites[i].tests; test->name; test++)
			run_on_each_rig(suites[i].name, test, argv + 1);
	return EXIT_SUCCESS;
}
