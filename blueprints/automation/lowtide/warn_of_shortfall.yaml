blueprint:
  name: "Lowtide: warn when a goal will be missed"
  description: >-
    Tells you as soon as the plan shows that the water won't be hot enough, a room won't be comfortable, or a load won't
    be done in time.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    watched:
      name: Home or loads
      description: A home stands for all of its loads, its main fuse and its battery.
      selector:
        target:
          entity:
            integration: lowtide
            domain: switch
    recipients:
      name: Send to
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: notify
    in_home_assistant:
      name: Show in Home Assistant's notifications
      default: true
      selector:
        boolean:

mode: queued
max: 50

triggers:
  - trigger: lowtide.shortfall_expected
    target: !input watched

variables:
  recipients: !input recipients
  in_home_assistant: !input in_home_assistant

actions:
  # The name goes only into the title, because a message is Markdown.
  - if: "{{ in_home_assistant }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "lowtide_{{ trigger.shortfall.load }}_{{ trigger.shortfall.kind }}"
          title: "Lowtide: {{ trigger.name }}"
          message: "{{ trigger.message }}"
  - if: "{{ recipients | count > 0 }}"
    then:
      - action: notify.send_message
        target:
          entity_id: !input recipients
        data:
          # Android shows a notification's text as HTML.
          title: "Lowtide: {{ trigger.name | replace('<', '‹') | replace('>', '›') }}"
          message: "{{ trigger.message }}"
