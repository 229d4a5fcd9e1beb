set_prices:
  fields:
    start:
      selector:
        datetime:
    end:
      selector:
        datetime:
    price:
      selector:
        number:
          min: -100
          max: 100
          step: any
          mode: box
          unit_of_measurement: "EUR/kWh"
    export_price:
      selector:
        number:
          min: -100
          max: 100
          step: any
          mode: box
          unit_of_measurement: "EUR/kWh"
    clear:
      selector:
        boolean:

set_home:
  fields:
    tank_c:
      selector:
        number:
          min: 5
          max: 95
          step: any
          mode: box
          unit_of_measurement: "°C"
    room_c:
      selector:
        number:
          min: -10
          max: 50
          step: any
          mode: box
          unit_of_measurement: "°C"
    battery_percent:
      selector:
        number:
          min: 0
          max: 100
          step: any
          mode: box
          unit_of_measurement: "%"
    car_percent:
      selector:
        number:
          min: 1
          max: 100
          step: any
          mode: box
          unit_of_measurement: "%"
    extra_load_kw:
      selector:
        number:
          min: 0
          max: 50
          step: any
          mode: box
          unit_of_measurement: "kW"
