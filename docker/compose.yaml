# A regulator and three agent nodes, with mutual TLS between them. From the repository's root:
#
#   agentssim split config/cournot.yaml --nodes 3 --out docker/deploy --hosts regulator,node-1,node-2,node-3
#   HOST_USER="$(id -u):$(id -g)" docker compose -f docker/compose.yaml up --build
#   docker compose -f docker/compose.yaml cp regulator:/data/run .
#
# Each service mounts its own file and its own volume, and no port is published.

x-member: &member
  build:
    context: ..
    dockerfile: docker/Dockerfile
  # Only their owner can read the files that split writes.
  user: "${HOST_USER:-1000:1000}"
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # A member that is started again carries on from its checkpoint.
  restart: "on-failure:5"

services:
  regulator:
    <<: *member
    # A run that did not converge has ended all the same, and must not be restarted. summary.json has its status.
    command: [node, /deploy/regulator.json, --out, /data/run, --exit-zero]
    volumes:
      - ./deploy/regulator.json:/deploy/regulator.json:ro
      - regulator:/data

  node-1:
    <<: *member
    command: [node, /deploy/node-1.json, --out, /data/run]
    volumes:
      - ./deploy/node-1.json:/deploy/node-1.json:ro
      - node-1:/data

  node-2:
    <<: *member
    command: [node, /deploy/node-2.json, --out, /data/run]
    volumes:
      - ./deploy/node-2.json:/deploy/node-2.json:ro
      - node-2:/data

  node-3:
    <<: *member
    command: [node, /deploy/node-3.json, --out, /data/run]
    volumes:
      - ./deploy/node-3.json:/deploy/node-3.json:ro
      - node-3:/data

volumes:
  regulator:
  node-1:
  node-2:
  node-3:
