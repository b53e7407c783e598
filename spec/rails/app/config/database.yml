test:
  primary: &h2
    adapter: h2
    database: primary
    pool: 5
    checkout_timeout: 20
  replica: {<<: *h2, database: replica, replica: true}
  archive: {<<: *h2, database: archive}
