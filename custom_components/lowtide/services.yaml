get_plan:
  fields: &home
    config_entry_id:
      selector:
        config_entry:
          integration: lowtide

replan:
  fields: *home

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
    finish_by:
      example: "07:00"
      selector:
        time:
    start_after:
      example: "22:00"
      selector:
        time:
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
