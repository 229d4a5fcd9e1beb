is_planned_on:
  target: &loads
    entity:
      integration: lowtide
      domain: switch
  fields:
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition
    for:
      required: true
      default: "00:00:00"
      selector:
        duration:

is_shortfall_expected:
  target: *loads
