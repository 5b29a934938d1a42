// SPDX-License-Identifier: GPL-2.0-only
/* Supplies and the reset line, in the order and with the delays that the glass needs. */

#include <linux/delay.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "power.h"

/* The longest that any chip asks for: the SSD1315 */
#define VDD_SETTLE_MS	20
/* The sheets ask for microseconds, but a module's own capacitor on RES# can be slow. */
#define RESET_HOLD_MS	10
#define RESET_WAKE_MS	100

/* msleep() counts ticks, and ends early if the tick was late when it began. */
void ssd1306_wait_until(ktime_t time)
{
	s64 us = ktime_us_delta(time, ktime_get());

	if (us >= 0)
		usleep_range(us + 1, us + USEC_PER_MSEC);
}

static void wait_at_least(unsigned int ms)
{
	ssd1306_wait_until(ktime_add_ms(ktime_get(), ms));
}

/* Unasked, the core would offer any regulator of the board that has this name. */
static int get_supply(struct device *dev, const char *name, struct ssd1306_supply *supply)
{
	struct regulator *regulator;
	char property[16];

	snprintf(property, sizeof(property), "%s-supply", name);
	if (!device_property_present(dev, property))
		return 0;

	regulator = devm_regulator_get_optional(dev, name);
	if (!IS_ERR(regulator))
		supply->regulator = regulator;
	else if (PTR_ERR(regulator) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);
	return 0;
}

/* fbtft once ignored the polarity, so many of its nodes call RES# active high. */
static void make_active_low(struct ssd1306_line *line)
{
	mutex_lock(&line->lock);
	if (!gpiod_is_active_low(line->gpio)) {
		gpiod_toggle_active_low(line->gpio);
		gpiod_set_value_cansleep(line->gpio, 1);
	}
	mutex_unlock(&line->lock);
}

int ssd1306_power_init(struct ssd1306_power *power, struct ssd1306_bus *bus,
		       const struct ssd1306_config *config)
{
	struct device *dev = bus->dev;
	int ret;

	power->bus = bus;
	ret = get_supply(dev, "vdd", &power->vdd) ?:
	      get_supply(dev, "vbat", &power->vbat) ?:
	      get_supply(dev, "vcc", &power->vcc);
	if (ret)
		return ret;

	/* ssd130x switches VCC on first, and ssd1307fb VBAT, so either may feed the logic. */
	if (config->mainline && !power->vdd.regulator)
		swap(power->vdd.regulator, power->vcc.regulator);
	if (config->mainline && !power->vdd.regulator)
		swap(power->vdd.regulator, power->vbat.regulator);

	power->reset = ssd1306_line_get(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(power->reset))
		return PTR_ERR(power->reset);
	if (power->reset && config->fbtft)
		make_active_low(power->reset);

	power->switched = power->vdd.regulator || power->vbat.regulator || power->vcc.regulator;
	if (!ssd1306_chip_has(config->chip, SSD1306_NEEDS_PWM))
		return 0;

	power->switched = true;
	power->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(power->pwm))
		return dev_err_probe(dev, PTR_ERR(power->pwm),
				     "cannot get pwms, which the %s needs\n", config->chip->name);
	return 0;
}

static int supply_on(struct ssd1306_supply *supply)
{
	int ret;

	if (!supply->regulator || supply->on)
		return 0;

	ret = regulator_enable(supply->regulator);
	supply->on = !ret;
	return ret;
}

static void supply_off(struct ssd1306_supply *supply)
{
	/* A supply that will not go off stays ours, and the count stays balanced. */
	if (supply->on && !regulator_disable(supply->regulator))
		supply->on = false;
}

static int start_pwm(struct pwm_device *pwm)
{
	struct pwm_state state;

	pwm_init_state(pwm, &state);
	return pwm_config(pwm, state.period / 2, state.period) ?: pwm_enable(pwm);
}

/*
 * Say whether this chip needs its reset line released, and whether to @pull it
 * first. While another panel on that line is awake, it is not pulled.
 *
 * Return: whether it was.
 */
static bool reset(struct ssd1306_power *power, bool awake, bool pull)
{
	struct ssd1306_line *line = power->reset;

	if (!line)
		return false;

	mutex_lock(&line->lock);
	pull &= line->awake == power->awake;
	line->awake += awake - power->awake;
	power->awake = awake;

	if (pull) {
		gpiod_set_value_cansleep(line->gpio, 1);
		WRITE_ONCE(line->released, false);
	}
	if (awake && !line->released) {
		wait_at_least(RESET_HOLD_MS);
		WRITE_ONCE(line->released, true);
		gpiod_set_value_cansleep(line->gpio, 0);
		wait_at_least(RESET_WAKE_MS);
	}
	mutex_unlock(&line->lock);
	return pull;
}

void ssd1306_power_hold_reset(struct ssd1306_power *power)
{
	reset(power, false, true);
}

bool ssd1306_power_reset(struct ssd1306_power *power)
{
	return reset(power, true, true);
}

/* Afterwards the chip takes commands. */
int ssd1306_power_logic_on(struct ssd1306_power *power)
{
	int ret;

	if (power->logic_on)
		return 0;

	ret = supply_on(&power->vdd);
	if (ret)
		return ret;
	if (power->vdd.on)
		wait_at_least(VDD_SETTLE_MS);

	/* ssd130x starts it before the first command, too. */
	ret = power->pwm ? start_pwm(power->pwm) : 0;
	if (ret)
		return ret;

	reset(power, true, power->vdd.on);
	power->logic_on = true;
	return 0;
}

/* Once this has settled, the pump and the display may be switched on. */
int ssd1306_power_drive_on(struct ssd1306_power *power)
{
	power->drive_on = true;
	return supply_on(&power->vbat) ?: supply_on(&power->vcc);
}

/* For a chip whose display and pump are off. With no VDD to switch, it is left asleep. */
void ssd1306_power_off(struct ssd1306_power *power, bool pump_ran)
{
	if (power->drive_on && power->switched) {
		if (pump_ran)
			wait_at_least(SSD1306_SETTLE_MS);
		supply_off(&power->vcc);
		supply_off(&power->vbat);
		wait_at_least(SSD1306_SETTLE_MS);
	}

	if (power->pwm)
		pwm_disable(power->pwm);

	/* A high input would feed the unpowered chip through its protection diodes. */
	reset(power, false, power->vdd.on);
	if (power->bus->park)
		power->bus->park(power->bus);
	supply_off(&power->vdd);

	power->drive_on = false;
	power->logic_on = false;
}

/* Whether, after ssd1306_power_off(), the glass is dark for certain. VDD may be a shared rail. */
bool ssd1306_power_forces_dark(const struct ssd1306_power *power)
{
	return (power->reset && !READ_ONCE(power->reset->released)) ||
	       (power->vdd.regulator && !regulator_is_enabled(power->vdd.regulator));
}
