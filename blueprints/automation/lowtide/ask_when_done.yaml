blueprint:
  name: "Lowtide: ask when an appliance should be done"
  description: >-
    Asks on a phone when a washer, dryer or dishwasher should be done, and has Lowtide run it at the best time before
    then.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    appliance:
      name: Appliance
      selector:
        device:
          filter:
            integration: lowtide
            model: Appliance
    ask_when:
      name: Ask when
      description: What shows that the machine is loaded, such as its remote start, its door or a tag.
      selector:
        trigger:
    phone:
      name: Phone
      selector:
        device:
          filter:
            integration: mobile_app
    first_time:
      name: First time to offer
      default: "07:00:00"
      selector:
        time:
    second_time:
      name: Second time to offer
      default: "18:00:00"
      selector:
        time:
    patience:
      name: Wait for an answer
      default:
        hours: 1
      selector:
        duration:
          enable_second: false
    schedule_unanswered:
      name: Schedule it without an answer
      description: It then finishes by the appliance's own Finish by time.
      default: false
      selector:
        boolean:
    question:
      name: Question
      default: When should it be done?
      selector:
        text:
    now_label:
      name: Label for starting now
      default: Start now
      selector:
        text:
    planned_label:
      name: Reply with the start
      description: The time follows it.
      default: Planned to start at
      selector:
        text:
    running_label:
      name: Reply when it runs
      default: It is running.
      selector:
        text:

mode: restart

triggers: !input ask_when

variables:
  appliance: !input appliance
  first_time: !input first_time
  second_time: !input second_time
  schedule_unanswered: !input schedule_unanswered
  question: !input question
  now_label: !input now_label
  planned_label: !input planned_label
  running_label: !input running_label
  home_id: "{{ config_entry_id(device_entities(appliance) | first) }}"
  load_id: "{{ device_attr(appliance, 'identifiers') | first | last }}"

actions:
  - alias: Tell this question's answers from any other's
    variables:
      answer: "LOWTIDE_{{ context.id }}_"
      # Android shows a notification's text as HTML.
      title: "Lowtide: {{ device_name(appliance) | replace('<', '‹') | replace('>', '›') }}"
  - alias: Ask
    domain: mobile_app
    type: notify
    device_id: !input phone
    title: "{{ title }}"
    message: "{{ question }}"
    data:
      tag: "lowtide_{{ appliance }}"
      actions:
        - action: "{{ answer }}NOW"
          title: "{{ now_label }}"
        - action: "{{ answer }}FIRST"
          title: "{{ today_at(first_time).strftime('%H:%M') }}"
        - action: "{{ answer }}SECOND"
          title: "{{ today_at(second_time).strftime('%H:%M') }}"
  - wait_for_trigger:
      - trigger: event
        id: now
        event_type: mobile_app_notification_action
        event_data:
          action: "{{ answer }}NOW"
      - trigger: event
        id: first
        event_type: mobile_app_notification_action
        event_data:
          action: "{{ answer }}FIRST"
      - trigger: event
        id: second
        event_type: mobile_app_notification_action
        event_data:
          action: "{{ answer }}SECOND"
      # Once that cycle is over, an answer or its absence would start a second.
      - trigger: lowtide.run_started
        id: started
        target:
          device_id: !input appliance
    timeout: !input patience
  - alias: Carry the answer out, which is refused while the machine runs
    continue_on_error: true
    choose:
      - conditions: "{{ wait.completed and wait.trigger.id == 'now' }}"
        sequence:
          - action: switch.turn_on
            target:
              device_id: !input appliance
      - conditions: "{{ wait.completed and wait.trigger.id in ('first', 'second') }}"
        sequence:
          - action: lowtide.schedule_cycle
            target:
              device_id: !input appliance
            data:
              finish_by: "{{ first_time if wait.trigger.id == 'first' else second_time }}"
      - conditions: "{{ not wait.completed and schedule_unanswered }}"
        sequence:
          - action: lowtide.get_plan
            data:
              config_entry_id: "{{ home_id }}"
            response_variable: before
          - alias: A cycle that is scheduled already keeps its deadline
            condition: template
            value_template: "{{ (before.loads | selectattr('id', 'eq', load_id) | first).finish_by is none }}"
          - action: lowtide.schedule_cycle
            target:
              device_id: !input appliance
  - action: lowtide.replan
    continue_on_error: true
    data:
      config_entry_id: "{{ home_id }}"
    response_variable: plan
  - alias: Replace the question by the outcome, or take it back
    domain: mobile_app
    type: notify
    device_id: !input phone
    title: "{{ title }}"
    message: >-
      {% set load = plan.loads | selectattr('id', 'eq', load_id) | first if plan is defined else none %}
      {% if load and load.run %} {{ running_label }}
      {% elif load and load.runs %} {{ planned_label }} {{ as_local(as_datetime(load.runs[0].start)).strftime('%H:%M') }}
      {% else %} clear_notification
      {% endif %}
    data:
      tag: "lowtide_{{ appliance }}"
