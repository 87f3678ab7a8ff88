CREATE TABLE raw_orders (id BIGINT, qty STRING, status STRING);
CREATE TABLE orders (id BIGINT, qty INT);

WITH paid AS (SELECT id, qty FROM raw_orders WHERE status = 'paid')
INSERT INTO orders
SELECT id, qty FROM paid;
