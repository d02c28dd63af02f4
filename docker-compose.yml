services:
  poroshift:
    build: .
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      POROSHIFT_TOKEN: "${POROSHIFT_TOKEN:?set POROSHIFT_TOKEN to a secret, such as the output of openssl rand -hex 24}"
    volumes:
      - data:/data
    restart: unless-stopped
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

volumes:
  data:
