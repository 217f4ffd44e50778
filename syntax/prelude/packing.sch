;; Numbers as the bytes that a machine holds them in.

(define (system-big-endian?) #f)

(define (%packed n size big-endian?)
  (let ([lowest-first (build-list size (λ (index) (bitwise-and (arithmetic-shift n (* -8 index)) 255)))])
    (list->bytes (if big-endian? (reverse lowest-first) lowest-first))))

(define (%unpacked data big-endian?)
  (foldl (λ (byte n) (+ (* n 256) byte)) 0 (if big-endian? (bytes->list data) (reverse (bytes->list data)))))

(define-inline (%placed who data target at)
  (cond
    [(%absent? target) data]
    [else
     (%expect-mutable-bytes who target)
     (bytes-copy! target at data)
     target]))

(define-inline (integer->integer-bytes n size signed? [big-endian? #f] [target (%absent)] [at 0])
  (%expect 'integer->integer-bytes [n exact-integer?] [size "(or/c 1 2 4 8)" (memq size '(1 2 4 8))])
  (%require "an integer that fits" (if signed? (< (integer-length n) (* 8 size)) (and (>= n 0) (<= (integer-length n) (* 8 size))))
            "integer->integer-bytes: number is out of bounds for size in bytes\n  given number: ~a\n  size in bytes: ~a" n size)
  (%placed 'integer->integer-bytes (%packed n size big-endian?) target at))

(define-inline (integer-bytes->integer data signed? [big-endian? #f] [start 0] [end (%size-of-bytes 'integer-bytes->integer data)])
  (let* ([part (%part-of-bytes 'integer-bytes->integer data start end)]
         [bits (* 8 (bytes-length part))])
    (%require "1, 2, 4 or 8 bytes" (memq bits '(8 16 32 64))
              "integer-bytes->integer: length is not 1, 2, 4, or 8 bytes\n  length: ~a" (bytes-length part))
    (let ([n (%unpacked part big-endian?)])
      (if (and signed? (= (integer-length n) bits)) (- n (arithmetic-shift 1 bits)) n))))

(define-inline (real->floating-point-bytes x size [big-endian? #f] [target (%absent)] [at 0])
  (%expect 'real->floating-point-bytes [x real?] [size "(or/c 4 8)" (memq size '(4 8))])
  (%placed 'real->floating-point-bytes (%packed (%float->bits x (eq? size 4)) size big-endian?) target at))

(define-inline (floating-point-bytes->real data [big-endian? #f] [start 0] [end (%size-of-bytes 'floating-point-bytes->real data)])
  (let ([part (%part-of-bytes 'floating-point-bytes->real data start end)])
    (%require "4 or 8 bytes" (memq (bytes-length part) '(4 8))
              "floating-point-bytes->real: length is not 4 or 8 bytes\n  length: ~a" (bytes-length part))
    (%bits->float (%unpacked part big-endian?) (= (bytes-length part) 4))))

(define-inline (flsingle x)
  (%expect 'flsingle [x flonum?])
  (%bits->float (%float->bits x #t) #t))
