// SPDX-License-Identifier: GPL-2.0-only
/*
 * playback RIG TRACE HZ: do to the virtual panel what QEMU's trace says that a Pi
 * did on I2C1, or on SPI0 and its pins, and judge the glass where job.sh says to.
 */

#include <linux/const.h>

#include "replay.h"

/* The BCM2837's registers */
#define GPIO_SET	0x3f20001c
#define GPIO_CLEAR	0x3f200028
#define UART_DATA	0x3f201000
#define SPI_FIFO	0x3f204004
#define SPI_DIVIDER	0x3f204008
#define I2C_DIVIDER	0x3f804014

/* The manual's wiring */
#define CS_PIN		_BITUL(8)
#define DC_PIN		_BITUL(24)
#define RESET_PIN	_BITUL(25)

#define NS_PER_TICK	16

static const char *rig;
static struct panel panel;
static struct replay replay;
static bool on_spi;
static long long wanted_hz, core_hz;
static unsigned int divider, pins = CS_PIN;
static int reset_line;

/* The write that is on the wire, in hex */
static char pending[3 * 4096 + 1];
static size_t pending_len;

static void add_byte(unsigned int byte)
{
	CHECK(pending_len + strlen(" 00") < sizeof(pending));
	pending_len += sprintf(pending + pending_len, " %02x", byte & 0xff);
}

static void end_write(void)
{
	if (!pending_len)
		return;

	CHECK(divider);
	CHECK_IN(core_hz / divider, wanted_hz * 9 / 10, wanted_hz);
	replay_write(&replay, pending);
	pending_len = 0;
}

static void shift_out(unsigned int byte)
{
	if (pins & CS_PIN)
		return;
	if (!pending_len)
		add_byte(pins & DC_PIN ? 0x40 : 0x00);
	add_byte(byte);
}

static void set_pins(unsigned int levels)
{
	struct gpio_v2_line_values reset = { .mask = 1, .bits = !!(levels & RESET_PIN) };

	if ((pins ^ levels) & (CS_PIN | DC_PIN | RESET_PIN))
		end_write();
	pins = levels;
	CHECK(!ioctl(reset_line, GPIO_V2_LINE_SET_VALUES_IOCTL, &reset));
}

static void pass_step(const char *what)
{
	expect_no_breach(&panel);
	report("%s passed %s", rig, what);
	context("%s, after %s", rig, what);
}

static void obey_console(const char *line)
{
	struct picture picture;
	char name[32], bus[4];

	if (sscanf(line, "<%*d>core clock %lld", &core_hz) == 1 ||
	    sscanf(line, "<%*d>expect %31s on %3s", name, bus) != 2 || strcmp(bus, panel.bus))
		return;

	picture_read_pbm(&picture, text("/pictures/%s.pbm", name));
	expect_glass(&panel, &picture, 0);
	pass_step(name);
}

static void read_console(char character)
{
	static char line[256];
	static size_t len;

	if (character == '\n') {
		line[len] = '\0';
		len = 0;
		obey_console(line);
	} else if (len < sizeof(line) - 1) {
		line[len++] = character;
	}
}

static void write_register(unsigned int address, unsigned int value)
{
	if (address == UART_DATA)
		read_console(value);
	else if (address == (on_spi ? SPI_DIVIDER : I2C_DIVIDER))
		divider = value;
	else if (on_spi && address == SPI_FIFO)
		shift_out(value);
	else if (on_spi && address == GPIO_SET)
		set_pins(pins | value);
	else if (on_spi && address == GPIO_CLEAR)
		set_pins(pins & ~value);
}

/*
 * The trace tells the time only as the CPU's timer fires. So a sleep keeps its
 * length, or gains up to a kernel tick, and a busy wait is lost.
 */
static void follow_timer(const char *line)
{
	static unsigned long long now, alarm;

	if (sscanf(line, "gt_cval_write: timer 0 value %llx", &alarm) == 1 ||
	    strcmp(line, "gt_update_irq: timer 0 irqstate 1\n") || alarm <= now)
		return;

	usleep((alarm - now) * NS_PER_TICK / 1000);
	now = alarm;
}

static void play(const char *event, const char *details)
{
	unsigned int address, value;

	if (!strncmp(event, "arm_gt_", strlen("arm_gt_")))
		follow_timer(details);
	else if (sscanf(details, "cpu 0 mr %*s addr %x value %x", &address, &value) == 2)
		write_register(address, value);
	else if (!on_spi && sscanf(details, "send(addr:0x3c) data:%x", &value) == 1)
		add_byte(value);
	else if (!on_spi && !strcmp(event, "i2c_event"))
		end_write();
}

int main(int argc, char **argv)
{
	struct gpio_v2_line_request reset = {
		.num_lines = 1, .config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	char line[256];

	CHECK_EQ(argc, 4);
	rig = argv[1];
	wanted_hz = atoll(argv[3]);
	context("%s", rig);

	rig_mount(rig);
	CHECK(panel_find(&panel, 0));
	on_spi = !strcmp(panel.bus, "spi");
	/* QEMU's buses take no time, and any that ours took would lengthen the waits. */
	model_do(&panel, "instant 1");
	reset_line = rig_request_lines(&reset);
	replay_open(&replay, &panel, argv[2]);

	while (fgets(line, sizeof(line), replay.file)) {
		char *details = line, *event = strsep(&details, " ");

		play(event, details ?: "");
	}

	end_write();
	expect_powered_down(&panel);
	pass_step("halt");
	return 0;
}
