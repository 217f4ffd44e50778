;; What Racket has added since 8.7, as `libraries/newer.txt` lists it.
;;
;; None of these is an alias. A newer binding gives way to the program's own of that name, and it is
;; known as newer by the name of its definition.

(define-syntax-rule (case-λ clause ...) (case-lambda clause ...))
(define-syntax-rule (match-λ clause ...) (match-lambda clause ...))
(define-syntax-rule (match-λ* clause ...) (match-lambda* clause ...))
(define-syntax-rule (match-λ** clause ...) (match-lambda** clause ...))

(define (const* . results)
  (let ([const (λ ignored (apply values results))])
    const))

(define-inline (%element-beyond-tenth who items index)
  (%expect who [items list?])
  (%require "a longer list" (> (length items) index) "~a: list contains too few elements\n  list: ~e" who items)
  (list-ref items index))

(define-inline (eleventh items) (%element-beyond-tenth 'eleventh items 10))
(define-inline (twelfth items) (%element-beyond-tenth 'twelfth items 11))
(define-inline (thirteenth items) (%element-beyond-tenth 'thirteenth items 12))
(define-inline (fourteenth items) (%element-beyond-tenth 'fourteenth items 13))
(define-inline (fifteenth items) (%element-beyond-tenth 'fifteenth items 14))

(define-inline (string-find text part)
  (%expect 'string-find [text string?] [part string?])
  (let ([found (regexp-match-positions (regexp (regexp-quote part)) text)])
    (and found (caar found))))

(define-inline (pregexp-quote text [case-sensitive? #t])
  (%expect 'pregexp-quote [text string?])
  (let ([quoted (regexp-replace* #rx"[][{}()^$.|*+?\\]" text "\\\\&")])
    (if case-sensitive? quoted (string-append "(?i:" quoted ")"))))

(define-inline (open-input-nowhere [name 'nowhere]) (open-input-bytes #""))

(define-inline (bitwise-first-bit-set n)
  (%expect 'bitwise-first-bit-set [n exact-integer?])
  (- (integer-length (bitwise-and n (- n))) 1))

(define-inline (fxrshift/logical a count)
  (%expect 'fxrshift/logical [a fixnum?])
  (%expect-shift 'fxrshift/logical count)
  (if (and (< a 0) (> count 0)) (arithmetic-shift (+ a (expt 2 61)) (- count)) (fxrshift a count)))

(define-inline (%filtered-table who table keep? entry-passes?)
  (%expect who [table hash?] [keep? procedure?])
  (let ([kept (filter (λ (entry) (entry-passes? (car entry) (cdr entry))) (hash->list table))]
        [empty (hash-copy-clear table)])
    (if (%mutable-hash? table) (%filled who empty kept) (%extended who empty kept))))

(define-inline (hash-filter table keep?) (%filtered-table 'hash-filter table keep? keep?))

(define-inline (hash-filter-keys table keep?)
  (%filtered-table 'hash-filter-keys table keep? (λ (key value) (keep? key))))

(define-inline (hash-filter-values table keep?)
  (%filtered-table 'hash-filter-values table keep? (λ (key value) (keep? value))))

(define-inline (vector-set/copy elements index value)
  (%expect 'vector-set/copy [elements vector?] [index exact-nonnegative-integer?])
  (%require "an index in range" (< index (vector-length elements))
            "vector-set/copy: index is out of range\n  index: ~a\n  vector: ~e" index elements)
  (build-vector (vector-length elements) (λ (at) (if (= at index) value (vector-ref elements at)))))

(define-inline (vector-extend elements size [fill 0])
  (%expect 'vector-extend [elements vector?] [size exact-nonnegative-integer?])
  (%require "a size that is no smaller" (>= size (vector-length elements))
            "vector-extend: new length is shorter than existing length\n  new length: ~a\n  vector: ~e" size elements)
  (build-vector size (λ (index) (if (< index (vector-length elements)) (vector-ref elements index) fill))))

(define-inline (vector*-append . vectors) (apply vector-append vectors))
(define-inline (vector*-copy elements [start 0] [end (vector-length elements)]) (vector-copy elements start end))
(define-inline (vector*-extend elements size [fill 0]) (vector-extend elements size fill))
(define-inline (vector*-set/copy elements index value) (vector-set/copy elements index value))

(define-inline (unsafe-fxrshift/logical a count) (fxrshift/logical a count))
(define-inline (unsafe-vector-append . vectors) (apply vector-append vectors))
(define-inline (unsafe-vector*-append . vectors) (apply vector-append vectors))
(define-inline (unsafe-vector-copy elements [start 0] [end (vector-length elements)]) (vector-copy elements start end))
(define-inline (unsafe-vector*-copy elements [start 0] [end (vector-length elements)]) (vector-copy elements start end))
(define-inline (unsafe-vector-set/copy elements index value) (vector-set/copy elements index value))
(define-inline (unsafe-vector*-set/copy elements index value) (vector-set/copy elements index value))

(define-inline (mutable-box? value) (%mutable-box? value))
(define-inline (mutable-bytes? value) (%mutable-bytes? value))
(define-inline (mutable-hash? value) (%mutable-hash? value))
(define-inline (mutable-string? value) (%mutable-string? value))
(define-inline (mutable-vector? value) (%mutable-vector? value))
(define-inline (immutable-box? value) (and (box? value) (immutable? value)))
(define-inline (immutable-bytes? value) (and (bytes? value) (immutable? value)))
(define-inline (immutable-hash? value) (%immutable-hash? value))
(define-inline (immutable-string? value) (and (string? value) (immutable? value)))
(define-inline (immutable-vector? value) (and (vector? value) (immutable? value)))
