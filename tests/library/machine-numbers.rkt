#lang racket
(require "lib/probe.rkt" racket/fixnum racket/flonum)

(define floats '(0.0 -0.0 0.5 -2.5 3.0 +inf.0 +nan.0 1))
(define fixnums '(0 1 -7 12 1152921504606846975 -1152921504606846976 1.0))

(probe/values (flabs flfloor flceiling flround fltruncate flsin flcos fltan flasin flacos flatan flexp fllog flsqrt
              flsingle fl+ fl- fl* fl/ flmin flmax fl< fl<= fl= fl>= fl> fl->exact-integer)
             floats)
(probe (fl+ fl- fl* fl/ flmin flmax fl< fl<= fl= fl>= fl> flexpt) floats floats)
(probe/values (fx+ fx- fx* fxquotient fxremainder fxmodulo fxand fxior fxxor fxmin fxmax fx< fx<= fx= fx>= fx>
              fx+/wraparound fx-/wraparound fx*/wraparound)
             fixnums fixnums)
(probe/values (fxabs fxnot fx->fl ->fl fxpopcount fx+ fx- fx* fxand fxior fxxor fxmin fxmax fx< fx<= fx= fx>= fx>) fixnums)
(probe/values (fxlshift fxrshift fxlshift/wraparound) fixnums '(0 3 60 61 -1))
(probe (most-positive-fixnum most-negative-fixnum fl+ fl* fx+ fx* system-big-endian?))
(probe/values (fl->fx) '(3.0 -0.0 1e30 1))
(probe/values (flvector-length flvector-copy flvector?) (list (flvector 1.0 2.5) (make-flvector 2) (vector 1.0)))
(probe/values (fxvector-length fxvector-copy fxvector?) (list (fxvector 1 2) (make-fxvector 2 7) (vector 1)))
(probe/values (flvector-ref fxvector-ref) (list (flvector 1.0 2.5) (fxvector 1 2)) '(0 1 2 -1))
(try (let ([v (make-flvector 2 1.0)]) (flvector-set! v 1 2.0) (list v (format "~v" v)))
     (let ([v (make-fxvector 2)]) (fxvector-set! v 1 2) (list v (format "~v" v)))
     (flvector-set! (flvector 1.0) 0 1) (fxvector-set! (fxvector 1) 0 1.0) (flvector 1) (fxvector 1.0)
     (equal? (flvector 1.0) (flvector 1.0)))
(probe/values (integer->integer-bytes) '(0 200 -2 65536 a) '(1 2 8 3) '(#f #t) '(#f #t))
(probe/values (integer-bytes->integer) '(#"\377" #"\1\200" #"abc" #"abcdefg\377") '(#f #t) '(#f #t))
(probe/values (real->floating-point-bytes) '(1.5 -1/3 a) '(4 8 2) '(#f #t))
(probe/values (floating-point-bytes->real) '(#"abcd" #"abcdefgh" #"a") '(#f #t))
