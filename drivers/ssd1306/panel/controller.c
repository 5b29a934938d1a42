// SPDX-License-Identifier: GPL-2.0-only
/* What is said to the chip, and in which order, to light it and to darken it. */

#include "../chip/init.h"
#include "controller.h"

static struct ssd1306_commands begin(const struct ssd1306_controller *controller)
{
	struct ssd1306_commands commands = {};

	ssd1306_init_resync(&commands, controller->config);
	return commands;
}

/* Only the glass's columns, unless a marquee will bring the others into view. */
static struct ssd1306_run columns_to_paint(const struct ssd1306_controller *controller)
{
	const struct ssd1306_config *config = controller->config;

	if (ssd1306_marquee_moves(&controller->marquee))
		return (struct ssd1306_run){ 0, config->chip->columns };
	return (struct ssd1306_run){ config->col_offset, config->width };
}

/* Glass that is lit stays so, and does not blink. */
static int set_up(struct ssd1306_controller *controller)
{
	struct ssd1306_run columns = columns_to_paint(controller);
	struct ssd1306_commands commands = begin(controller);

	if (controller->state != SSD1306_LIT)
		ssd1306_init_dark(&commands, controller->config);
	ssd1306_init_registers(&commands, controller->config, controller->contrast,
			       ssd1306_ram_start_line(&controller->ram),
			       columns.column + columns.len - 1);

	controller->step = SSD1306_PAINT;
	controller->page = 0;
	return ssd1306_power_logic_on(&controller->power) ?:
	       ssd1306_bus_command(controller->bus, &commands);
}

static int paint(struct ssd1306_controller *controller)
{
	unsigned int page = controller->page++;

	if (controller->page == controller->ram.view.layout.pages)
		controller->step = SSD1306_DRIVE;
	return ssd1306_ram_repaint(&controller->ram, page, columns_to_paint(controller));
}

static void settle(struct ssd1306_controller *controller)
{
	controller->ready_at = ktime_add_ms(ktime_get(), SSD1306_SETTLE_MS);
}

static int drive(struct ssd1306_controller *controller)
{
	const struct ssd1306_config *config = controller->config;
	struct ssd1306_power *power = &controller->power;
	bool dc_dc = ssd1306_chip_has(config->chip, SSD1306_PUMP_NEEDS_DARK) &&
		     config->pump->microvolt && controller->state != SSD1306_LIT;
	bool unsettled = controller->unsettled || (power->switched && !power->drive_on);
	int ret = ssd1306_power_drive_on(power);

	/* A DC-DC has a wait of its own, which serves unless we switch its input. */
	if (unsettled && (!dc_dc || power->vbat.on || power->vcc.on))
		settle(controller);
	controller->unsettled = false;
	controller->step = dc_dc ? SSD1306_DC_DC : SSD1306_LIGHT;
	return ret;
}

static int start_dc_dc(struct ssd1306_controller *controller)
{
	struct ssd1306_commands commands = begin(controller);
	int ret;

	ssd1306_init_pump(&commands, controller->config);
	ret = ssd1306_bus_command(controller->bus, &commands);
	settle(controller);
	controller->step = SSD1306_LIGHT;
	return ret;
}

/* Last of all, so that a chip that lost its power unnoticed shows no junk. */
static int light(struct ssd1306_controller *controller)
{
	struct ssd1306_commands commands = begin(controller);
	int ret;

	ssd1306_init_light(&commands, controller->config);
	if (ssd1306_marquee_moves(&controller->marquee))
		ssd1306_marquee_start(&commands, controller->config, &controller->marquee);

	ret = ssd1306_bus_command(controller->bus, &commands);
	if (!ret)
		controller->state = SSD1306_LIT;
	controller->step = SSD1306_DONE;
	return ret;
}

/* Take the next step of a rewrite, which must be due. After an error, begin anew. */
int ssd1306_controller_step(struct ssd1306_controller *controller)
{
	static int (*const steps[])(struct ssd1306_controller *controller) = {
		[SSD1306_SET_UP] = set_up,
		[SSD1306_PAINT] = paint,
		[SSD1306_DRIVE] = drive,
		[SSD1306_DC_DC] = start_dc_dc,
		[SSD1306_LIGHT] = light,
	};

	return steps[controller->step](controller);
}

int ssd1306_controller_set_contrast(struct ssd1306_controller *controller, u8 contrast)
{
	struct ssd1306_commands commands;

	if (controller->contrast == contrast)
		return 0;

	controller->contrast = contrast;
	commands = begin(controller);
	ssd1306_init_contrast(&commands, controller->config, contrast);
	return ssd1306_bus_command(controller->bus, &commands);
}

int ssd1306_controller_off(struct ssd1306_controller *controller)
{
	struct ssd1306_commands commands = begin(controller);
	struct ssd1306_power *power = &controller->power;
	int ret = 0;

	WRITE_ONCE(controller->state, SSD1306_UNKNOWN);
	ssd1306_init_dark(&commands, controller->config);
	/* The next driver may take these for granted, as ssd130x does. */
	ssd1306_init_still(&commands, controller->config);
	if (controller->ram.view.scroll)
		ssd1306_add(&commands, SSD1306_START_LINE);
	if (power->logic_on || !ssd1306_power_forces_dark(power)) {
		/* There is no later chance at a suspend, an unbind or a halt. */
		ret = ssd1306_bus_command(controller->bus, &commands);
		if (ret)
			ret = ssd1306_bus_command(controller->bus, &commands);
		if (ret)
			ssd1306_power_hold_reset(power);
	}

	ssd1306_power_off(power, controller->config->pump->microvolt);
	if (!ret || ssd1306_power_forces_dark(power))
		controller->state = SSD1306_OFF;
	return ret;
}

/* The board may cut the power after this, so a sleep is not enough. */
void ssd1306_controller_stop(struct ssd1306_controller *controller)
{
	if (controller->state != SSD1306_OFF)
		ssd1306_controller_off(controller);
	ssd1306_power_hold_reset(&controller->power);
	controller->unsettled = true;
}
