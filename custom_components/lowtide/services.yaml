get_plan:
  fields: &home
    config_entry_id: &config_entry_id
      selector:
        config_entry:
          integration: lowtide

get_savings:
  fields: *home

get_models:
  fields: *home

replan:
  fields: *home

find_window:
  fields:
    power_kw:
      required: true
      example: 2
      selector:
        number:
          min: 0.01
          max: 100
          step: any
          mode: box
          unit_of_measurement: kW
    duration:
      required: true
      example: "01:30"
      selector:
        duration:
          enable_second: false
    finish_by: &finish_by
      example: "07:00"
      selector:
        time:
    start_after: &start_after
      example: "22:00"
      selector:
        time:
    config_entry_id: *config_entry_id

solve:
  fields:
    problem:
      required: true
      selector:
        object:
    method:
      default: joint
      selector:
        select:
          translation_key: planner
          options: [joint, paper]

schedule_cycle:
  target: &appliance
    entity:
      integration: lowtide
      domain: switch
  fields:
    finish_by: *finish_by
    start_after: *start_after
    duration:
      selector:
        duration:
          enable_second: false
    energy_kwh:
      selector:
        number:
          min: 0.01
          max: 100
          step: any
          mode: box
          unit_of_measurement: kWh

cancel_cycle:
  target: *appliance

hold_battery_reserve:
  fields:
    percent:
      required: true
      example: 80
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    until:
      required: true
      example: "2030-01-31 18:00"
      selector:
        datetime:
    ready_by:
      example: "2030-01-30 22:00"
      selector:
        datetime:
    config_entry_id: *config_entry_id

release_battery_reserve:
  fields: *home
