#lang racket/base
;; Draws expressions for arguments of many kinds.

(require racket/random)

(provide draw-kind draw)

;; A kind is a function from whether huge numbers are allowed to an expression.
(define (draw kind huge?) (kind huge?))

(define ((one-of . expressions) huge?) (random-ref expressions))
(define ((mixed . kinds) huge?) ((random-ref kinds) huge?))
(define ((huge kind) huge?) ((if huge? kind index) huge?))

;; A call of `maker` on up to `most` values of one of the kinds.
(define ((collection maker most . kinds) huge?)
  (let ([kind (random-ref kinds)])
    (cons maker (build-list (random (+ most 1)) (λ (index) (kind huge?))))))

(define ((made maker . kinds) huge?)
  (cons maker (map (λ (kind) (kind huge?)) kinds)))

(define (index huge?) (random 5))
(define (integer huge?) (random -40 300))

(define exact
  (mixed integer
         (one-of -1 0 1 2 10 16 1/2 -7/3 22/7)
         (huge (one-of (- (expt 2 60) 1) (- (expt 2 60)) (expt 2 60) (expt 2 64) (- (expt 10 30)) (expt 10 400)))))

(define float
  (mixed (λ (huge?) (/ (integer huge?) 8.0))
         (one-of 0.0 -0.0 1.0 2.0 -1.0 0.1 0.5 2.5 1e-17 5e-324)
         (huge (one-of +inf.0 -inf.0 +nan.0 1e21 -1e300))))

(define complex (one-of +i 1+2i -1/2-3i 1.5-2.0i 0.0+1.0i))
(define character (one-of #\a #\b #\A #\0 #\space #\newline #\nul #\ß #\λ #\€ #\U1F600))

(define text
  (one-of "" "a" "b" "ab" "abcabc" "Hello World" " a  b " "a,b,,c" "12" "-1.5e2" "#xff" "1/2" "λß€" "one\ntwo\r\n" "~a"
          "~s and ~a" "a/b.txt" "/a/" ".." ".x" "(1 \"b\" . c)" "a*|(b)" "[1, {\"k\": null}, \"\\u00e9\"]"))

(define symbol (one-of ''a ''b ''|a b| ''|| ''left ''right ''all ''any ''write ''#:key))
(define data (one-of #"" #"a" #"abc" #"\0\1\377\200" #"\316\273b" #"12345678"))
(define other (one-of #t #f #f ''() '(void) 'eof))
(define atom (mixed index exact float character text symbol other))
(define entry (made 'cons (mixed index symbol) atom))
(define items (collection 'list 5 index index exact float character text symbol atom entry (collection 'list 3 index)))

(define function
  (made 'of-any-arity
        (one-of 'add1 'even? 'positive? 'symbol? 'values 'list 'cons 'car 'void '+ '- '< '> '= 'equal? 'char-upcase)))

;; A table or a set has at most one entry, since the order of several is not promised.
(define table
  (mixed (one-of '(hash) '(make-hash) '(hasheqv))
         (made 'hash (mixed index symbol text) atom)
         (made 'make-hash (made 'list entry))))

(define kinds
  (list index index index exact float float complex character text text (made 'string-copy text) symbol other
        data (made 'bytes-copy data) items items items (made 'list* atom atom atom) function function table
        (collection 'vector 4 index atom) (collection 'vector-immutable 3 index) (made 'box atom)
        (collection 'set 1 index symbol) (collection 'mutable-set 1 index) (collection 'mlist 3 index)
        (collection 'flvector 3 (one-of 0.0 -1.5 +inf.0)) (collection 'fxvector 3 index) (collection 'stream 3 index)
        (made 'in-range index) (one-of #rx"" #rx"a" #rx"(a)|(b)" #px"\\s+" #rx"^.|$")
        (made 'string->path (one-of "a" "a/b.txt" "/a/" ".." ".x" "/" "a.tar.gz"))
        (made 'open-input-string text) (one-of '(open-output-string))
        (made 'seconds->date (one-of 0 86399 951825600 -1 4107542400.5) (one-of #f))))

(define (draw-kind) (random-ref kinds))
