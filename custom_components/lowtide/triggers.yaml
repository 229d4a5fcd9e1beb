run_started: &run
  target: &loads
    entity:
      integration: lowtide
      domain: switch
  fields:
    behavior:
      required: true
      default: each
      selector:
        automation_behavior:
          mode: trigger
    for:
      required: true
      default: "00:00:00"
      selector:
        duration:

run_ended: *run

run_starts_soon:
  target: *loads
  fields:
    within:
      required: true
      default:
        hours: 0
        minutes: 15
      selector:
        duration:
          enable_second: false

shortfall_expected:
  target: *loads
