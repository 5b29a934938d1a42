// SPDX-License-Identifier: GPL-2.0-only
/* The rig's GPIO lines, the parallel buses that are made of them, and its PWM. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/version.h>

#include "rig.h"

#define DATA_SETUP_NS	80
#define DATA_HOLD_NS	30

static bool level(const struct panel *panel, enum line line)
{
	return panel->lines & BIT(line);
}

/* An 8080 chip takes the byte as WR# rises, and a 6800 one as E falls. */
static void strobe_changed(struct panel *panel, bool high)
{
	struct model *model = &panel->model;
	bool is_8080 = panel->bus == BUS_8080;
	ktime_t now = ktime_get();

	if (level(panel, LINE_CS))
		return;
	if (now - panel->strobe_changed_at < model->chip->pulse_ns)
		breach(model, "the strobe pulse is too short");
	panel->strobe_changed_at = now;
	if (high != is_8080)
		return;

	if (now - panel->byte_latched_at < model->chip->cycle_ns)
		breach(model, "the parallel bus cycle is too short");
	if (now - panel->lines_changed_at < DATA_SETUP_NS)
		breach(model, "the data set-up time is too short");
	panel->byte_latched_at = now;

	if (level(panel, LINE_READ) != is_8080)
		breach(model, "a write while the read line is active");
	else if (model_wire_carries(model))
		model_receive(model, model->dc, panel->lines >> LINE_D0);
	model->count.bit_times++;
}

static void data_changed(struct panel *panel)
{
	panel->lines_changed_at = ktime_get();
	if (panel->lines_changed_at - panel->byte_latched_at < DATA_HOLD_NS)
		breach(&panel->model, "the data hold time is too short");
}

static void line_changed(struct panel *panel, enum line line, bool high)
{
	struct model *model = &panel->model;

	switch (line) {
	case LINE_RESET:
		if (model->glass.has_reset)
			model_set_reset(model, high);
		break;
	case LINE_VDD:
		if (model->glass.switched_vdd)
			model_set_vdd(model, high);
		break;
	case LINE_DRIVE:
		if (model->glass.switched_drive)
			model_set_drive(model, high);
		break;
	case LINE_CS:
		if (high)
			model_count_transaction(model, 0);
		break;
	case LINE_STROBE:
		strobe_changed(panel, high);
		break;
	case LINE_DC:
		model_set_dc(model, high);
		fallthrough;
	default:
		data_changed(panel);
	}
}

static int rig_gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	struct rig *rig = gpiochip_get_data(chip);
	enum line line = offset % LINES_PER_MODULE;
	unsigned int i, bank = offset / LINES_PER_MODULE;

	mutex_lock(&rig->lock);
	for (i = 0; i < rig->panel_count; i++) {
		struct panel *panel = rig->panels[i];
		bool shared = panel->shares_lines && (line == LINE_RESET || line == LINE_DC);

		if (bank == (shared ? 0 : i) && level(panel, line) != !!value) {
			panel->lines ^= BIT(line);
			line_changed(panel, line, value);
		}
	}
	mutex_unlock(&rig->lock);
	return 0;
}

static void __maybe_unused rig_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	rig_gpio_output(chip, offset, value);
}

static int rig_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	struct rig *rig = gpiochip_get_data(chip);

	return level(rig->panels[offset / LINES_PER_MODULE], offset % LINES_PER_MODULE);
}

static int rig_gpio_get_direction(struct gpio_chip *chip, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int rig_gpio_request(struct gpio_chip *chip, unsigned int offset)
{
	struct rig *rig = gpiochip_get_data(chip);

	return offset == rig->refused_line ? -rig->refusal : 0;
}

#if LINUX_VERSION_MAJOR > 6 || LINUX_VERSION_PATCHLEVEL >= 9
static struct pwm_chip *alloc_pwm(struct rig *rig)
{
	return devm_pwmchip_alloc(rig->dev, 1, 0);
}
#else
#define pwmchip_parent(chip) ((chip)->dev)

static struct pwm_chip *alloc_pwm(struct rig *rig)
{
	struct pwm_chip *chip = devm_kzalloc(rig->dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = rig->dev;
	chip->npwm = 1;
	return chip;
}
#endif

/* It feeds the first module. */
static int rig_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct rig *rig = dev_get_drvdata(pwmchip_parent(chip));
	struct model *model = &rig->panels[0]->model;

	mutex_lock(&rig->lock);
	model->pwm_running = state->enabled && state->duty_cycle * 2 == state->period;
	model_note_light(model);
	mutex_unlock(&rig->lock);
	return 0;
}

static const struct pwm_ops rig_pwm_ops = {
	.apply = rig_pwm_apply,
};

int rig_add_gpio(struct rig *rig)
{
	struct pwm_chip *pwm;
	int ret;

	rig->gpio = (struct gpio_chip){
		.label = dev_name(rig->dev),
		.parent = rig->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = rig->panel_count * LINES_PER_MODULE,
		/* fbtft warns of lines that sleep, though it sets them only where it may. */
		.can_sleep = !of_property_read_bool(rig->dev->of_node, "soc-gpios"),
		.request = rig_gpio_request,
		.get_direction = rig_gpio_get_direction,
		.direction_output = rig_gpio_output,
		.get = rig_gpio_get,
		/* Newer kernels want a result. */
		.set = __builtin_choose_expr(__same_type(rig->gpio.set, &rig_gpio_set),
					     rig_gpio_set, rig_gpio_output),
	};
	ret = devm_gpiochip_add_data(rig->dev, &rig->gpio, rig);
	if (ret || !model_is(&rig->panels[0]->model, SSD1307))
		return ret;

	pwm = alloc_pwm(rig);
	if (IS_ERR(pwm))
		return PTR_ERR(pwm);
	pwm->ops = &rig_pwm_ops;
	return devm_pwmchip_add(rig->dev, pwm);
}
