blueprint:
  name: "Lowtide: drive any device from a load"
  description: >-
    Runs your actions when a load's Run switch turns on and off. Use it for a load that you set up without a device.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    run_switch:
      name: The load's Run switch
      selector:
        entity:
          filter:
            integration: lowtide
            domain: switch
    start:
      name: To start the device
      selector:
        action:
    stop:
      name: To stop the device
      description: Leave it empty for an appliance, which ends its programme by itself.
      default: []
      selector:
        action:
    hand_back:
      name: To hand the device back
      description: >-
        Runs when automatic control is turned off, when the load has been unavailable or deleted for five minutes, and
        when Home Assistant shuts down. Return the device to what it should do by itself. Left empty, a device that is
        on stays on.
      default: []
      selector:
        action:
    automatic_control:
      name: Automatic control switches
      description: The home's and the load's. While one of them is off, the device is left alone.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            integration: lowtide
            domain: switch
    catch_up:
      name: Catch up after a break
      description: >-
        Start or stop the device again after a restart, and when automatic control returns. An appliance never
        catches up, because it must be started only once.
      default: true
      selector:
        boolean:

mode: queued

trigger_variables:
  run_switch: !input run_switch

triggers:
  - trigger: lowtide.run_started
    id: change
    target:
      entity_id: !input run_switch
  - trigger: state
    id: change
    entity_id: !input run_switch
    from: "on"
    to: "off"
  - trigger: state
    id: catch_up
    entity_id: !input run_switch
    not_from: ["on", "off"]
    to: ["on", "off"]
  - trigger: state
    id: catch_up
    entity_id: !input automatic_control
    to: "on"
  - trigger: homeassistant
    id: catch_up
    event: start
  - trigger: state
    id: released
    entity_id: !input automatic_control
    from: "on"
    to: "off"
  # A state trigger stops waiting when its entity is deleted.
  - trigger: template
    id: gone
    value_template: "{{ not has_value(run_switch) }}"
    for:
      minutes: 5
  - trigger: homeassistant
    id: gone
    event: shutdown

variables:
  automatic_control: !input automatic_control
  catch_up: !input catch_up
  switches_off: "{{ automatic_control | select('is_state', 'off') | list | count }}"

actions:
  - choose:
      - alias: Control has just ended
        conditions: "{{ trigger.id == 'released' and switches_off == 1 or trigger.id == 'gone' and switches_off == 0 }}"
        sequence: !input hand_back
      - alias: The device is ours to drive
        conditions:
          - condition: state
            entity_id: !input automatic_control
            state: "on"
          - >-
            {{ trigger.id == 'change'
               or trigger.id == 'catch_up' and catch_up and not is_device_attr(run_switch, 'model', 'Appliance') }}
          - alias: Run also turns on when a person starts the machine
            condition: template
            value_template: "{{ trigger.reason | default(none) != 'cycle_running' }}"
        sequence:
          - choose:
              - conditions: "{{ is_state(run_switch, 'on') }}"
                sequence: !input start
              - conditions: "{{ is_state(run_switch, 'off') }}"
                sequence: !input stop
