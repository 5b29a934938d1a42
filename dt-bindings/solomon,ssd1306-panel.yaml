# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/solomon,ssd1306-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Monochrome OLED panels with an SSD1306 or a related controller

maintainers:
  - The ssd1306-drm project <ssd1306-drm@example.org>

description: |
  The panel is a child of an I2C or SPI controller, or a node with no reg on an
  8080 or 6800 parallel bus made of GPIO lines.

  Sizes and offsets describe the glass when it is upright, whatever the
  rotation. The glass must lie inside the controller's RAM, which this schema
  cannot check:
    solomon,col-offset + solomon,width <= columns of RAM
    solomon,page-offset * 8 + solomon,height <= rows of RAM

properties:
  compatible:
    oneOf:
      - enum:
          - sinowealth,sh1106-panel
          - sinowealth,sh1107-panel
          - solomon,ssd1305-panel
          - solomon,ssd1306-panel
          - solomon,ssd1309-panel
          - solomon,ssd1315-panel
      - description: Shared with solomon,ssd1307fb.yaml, and with its defaults
        enum:
          - sinowealth,sh1106
          - solomon,ssd1305
          - solomon,ssd1306
          - solomon,ssd1307
          - solomon,ssd1309
      - description:
          As with -panel, but upright unless the node has solomon,com-invdir or
          solomon,segment-no-remap
        enum:
          - sinowealth,sh1107
          - solomon,ssd1315
      - deprecated: true
        enum:
          - solomon,ssd1305fb-i2c
          - solomon,ssd1306fb-i2c
          - solomon,ssd1307fb-i2c
          - solomon,ssd1309fb-i2c

  reg:
    maxItems: 1

  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 10000000

  spi-cpha:
    type: boolean

  spi-cpol:
    type: boolean

  vdd-supply:
    description: Logic supply

  vbat-supply:
    description: Input of the charge pump

  vcc-supply:
    description:
      External supply of the glass. With a compatible that does not end in
      -panel and no vdd-supply, it is switched on first, as the logic supply.

  pwms:
    description: Drives the SSD1307's external boost converter
    maxItems: 1

  reset-gpios:
    description: RES#, active low
    maxItems: 1

  dc-gpios:
    description:
      D/C#, high for data. On SPI, its presence selects the 4-wire protocol and
      its absence the 3-wire protocol with 9-bit words.
    maxItems: 1

  data-gpios:
    description: D0 to D7 of a parallel bus, D0 first
    minItems: 8
    maxItems: 8

  cs-gpios:
    description: CS# of a parallel bus, active low
    maxItems: 1

  wr-gpios:
    description: WR#, active low. Selects the 8080 protocol.
    maxItems: 1

  rd-gpios:
    description: RD# of an 8080 bus, active low. It is held inactive.
    maxItems: 1

  enable-gpios:
    description: E, active high. Selects the 6800 protocol.
    maxItems: 1

  rw-gpios:
    description: R/W# of a 6800 bus, active high. It is held low.
    maxItems: 1

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Contrast at start-up
    maximum: 255
    default: 127

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How far the glass is mounted counter-clockwise, in degrees
    enum: [0, 90, 180, 270]
    default: 0

  width-mm:
    description: Width of the upright glass. The default assumes a 0.17 mm pitch.
    minimum: 1
    maximum: 1000

  height-mm:
    description: Height of the upright glass. The default assumes a 0.17 mm pitch.
    minimum: 1
    maximum: 1000

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Width in pixels, counted in RAM columns. These run along SEG, except on
      the SH1107, where they run along COM. The default is 128, or 132 for an
      SSD1305 or SH1106 whose compatible does not end in -panel.
    minimum: 1
    maximum: 132

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Height in pixels. The default is the height of the RAM.
    minimum: 1
    maximum: 128

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: First RAM column that the glass shows
    maximum: 131
    default: 0

  solomon,page-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      First RAM page (8 rows) that holds the picture. With a -panel compatible
      the default is 0, and the start line follows it, so the picture stays
      whole. With the others the default is 1, or 0 if the glass would not fit,
      and the start line stays 0, so the offset moves the picture down.
    maximum: 15

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Display offset along COM (command 0xd3)
    maximum: 127
    default: 0

  solomon,segment-no-remap:
    type: boolean
    description: Column 0 is SEG0 (command 0xa0, in place of 0xa1)

  solomon,com-invdir:
    type: boolean
    description: COM lines are scanned in reverse (command 0xc8, in place of 0xc0)

  solomon,com-seq:
    type: boolean
    description: COM pins are wired in sequence, not alternately (command 0xda)

  solomon,com-lrremap:
    type: boolean
    description: The left and right groups of COM pins are swapped (command 0xda)

  solomon,prechargep1:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Low nibble of command 0xd9. This is the discharge period on Solomon's
      controllers and the precharge period on Sino Wealth's.
    minimum: 1
    maximum: 15
    default: 2

  solomon,prechargep2:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: High nibble of command 0xd9, which is the other period
    minimum: 1
    maximum: 15
    default: 2

  solomon,dclk-div:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Divider of the display clock. The default is 1, or 2 on the SSD1307.
    minimum: 1
    maximum: 16

  solomon,dclk-frq:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Oscillator setting; higher is faster. The default depends on the
      controller.
    maximum: 15

  solomon,vcomh:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      COM deselect level, as the argument of command 0xdb. The default depends
      on the controller.
    maximum: 255

  solomon,charge-pump-microvolt:
    description:
      Output of the internal charge pump, or 0 for an external VCC. On an SH1107
      the module's parts set the voltage, so any value but 0 turns the DC-DC on.

  solomon,iref-microamp:
    description:
      Internal reference current. Without this, the module must have a resistor
      on IREF.
    enum: [19, 30]

  solomon,lookup-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description: Drive pulse widths, less one, of bank 0 and colours A, B and C
    minItems: 4
    maxItems: 4
    items:
      minimum: 31
      maximum: 63

  solomon,area-color-enable:
    type: boolean
    description: The glass has areas of different colours

  solomon,low-power:
    type: boolean
    description: Drive the glass in low-power mode

required:
  - compatible

dependencies:
  # The chip samples on the rising edge, so SPI is in mode 0 or mode 3.
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]
  rd-gpios: [wr-gpios]
  rw-gpios: [enable-gpios]

allOf:
  # Buses
  - if:
      required:
        - data-gpios
    then:
      properties:
        compatible:
          contains:
            pattern: -panel$
        reg: false
        spi-max-frequency: false
        spi-cpha: false
      required:
        - dc-gpios
      oneOf:
        - required:
            - wr-gpios
        - required:
            - enable-gpios
    else:
      properties:
        cs-gpios: false
        wr-gpios: false
        enable-gpios: false
      required:
        - reg

  - if:
      properties:
        compatible:
          contains:
            pattern: fb-i2c$
    then:
      properties:
        dc-gpios: false
        spi-max-frequency: false
        spi-cpha: false

  # Limits that several controllers share
  - if:
      properties:
        compatible:
          contains:
            pattern: ssd1305|sh110[67]
    then:
      properties:
        spi-max-frequency:
          maximum: 4000000

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd130[679]|ssd1315|sh1107
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,col-offset:
          maximum: 127

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd13
    then:
      properties:
        solomon,height:
          minimum: 16
          maximum: 64
        solomon,page-offset:
          maximum: 6
        solomon,com-offset:
          maximum: 63

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd130[579]
    then:
      properties:
        solomon,charge-pump-microvolt:
          const: 0

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd130[579]|sh110[67]
    then:
      properties:
        solomon,iref-microamp: false

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd130[67]
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x20, 0x30, 0x40]

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd130[59]
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x04, 0x08, 0x0c, 0x10, 0x14, 0x18, 0x1c,
                 0x20, 0x24, 0x28, 0x2c, 0x30, 0x34, 0x38, 0x3c]

  # Limits of one controller
  - if:
      properties:
        compatible:
          contains:
            pattern: ssd1305
    then:
      dependencies:
        # It has no 3-wire SPI.
        spi-max-frequency: [dc-gpios]

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd1306
    then:
      properties:
        solomon,charge-pump-microvolt:
          enum: [0, 6000000, 7500000, 8500000, 9000000]
          default: 7500000

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd1307
    then:
      properties:
        solomon,height:
          maximum: 39
        solomon,page-offset:
          maximum: 2
      required:
        - pwms

  - if:
      properties:
        compatible:
          contains:
            pattern: ssd1315
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x10, 0x20, 0x30]
        solomon,charge-pump-microvolt:
          enum: [0, 7500000, 8500000, 9000000]
          default: 7500000

  - if:
      properties:
        compatible:
          contains:
            pattern: sh1106
    then:
      properties:
        solomon,height:
          maximum: 64
        solomon,page-offset:
          maximum: 7
        solomon,com-offset:
          maximum: 63
        solomon,charge-pump-microvolt:
          enum: [0, 6400000, 7400000, 8000000, 9000000]
          default: 8000000

  # solomon,ssd1307fb.yaml allows the properties below on any controller, so
  # only the -panel compatibles refuse them where they mean nothing.
  - if:
      properties:
        compatible:
          contains:
            pattern: -panel$
    then:
      properties:
        pwms: false

  - if:
      properties:
        compatible:
          contains:
            pattern: (ssd130[69]|sh1106)-panel$|ssd1315|sh1107
    then:
      properties:
        solomon,lookup-table: false
        solomon,area-color-enable: false
        solomon,low-power: false

  - if:
      properties:
        compatible:
          contains:
            pattern: sh1106-panel$|sh1107
    then:
      properties:
        solomon,com-lrremap: false

  - if:
      properties:
        compatible:
          contains:
            pattern: sh1107
    then:
      properties:
        solomon,com-seq: false

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "solomon,ssd1306-panel";
            reg = <0x3c>;
            solomon,height = <32>;
            solomon,com-seq;
            solomon,com-invdir;
            default-brightness = <0x8f>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "sinowealth,sh1106-panel";
            reg = <0>;
            spi-max-frequency = <4000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vdd-supply = <&reg_3v3>;
            vbat-supply = <&reg_3v3>;
            solomon,col-offset = <2>;
            solomon,com-invdir;
            solomon,charge-pump-microvolt = <9000000>;
            rotation = <180>;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    oled {
        compatible = "solomon,ssd1306-panel";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        wr-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        cs-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 11 GPIO_ACTIVE_LOW>;
        vdd-supply = <&reg_3v3>;
        vcc-supply = <&reg_12v>;
        solomon,com-invdir;
        solomon,charge-pump-microvolt = <0>;
    };
