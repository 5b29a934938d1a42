# SPDX-License-Identifier: GPL-2.0-only
"""The parts of ssd1306-show. They are no interface for other programs."""
