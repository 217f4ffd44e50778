#lang racket
;; Vectors, structs and variables that hold only floats or only booleans behave as any others do.
;; expect: output
;; env: SCVC_GC_STRESS=4096
;;> (0.0 -0.0 1.5 +nan.0 -inf.0 5e-324 6.9e-310 1e+300)
;;> vector-ref: index is out of range
;;>   index: 8
;;>   valid range: [0, 7]
;;>   vector: '#(0.0 -0.0 1.5 +nan.0 -inf.0 5e-324 6.9e-310 1e+300)
;;> vector-ref: index is out of range
;;>   index: 8
;;>   valid range: [0, 1]
;;>   vector: '#(#(-0.0 -0.0) #(1e+300 -0.0))
;;> ((#t 0) (#t 31) (#t #f) (#t ()) (#t #<void>) (#t 1) (#t 2) (#t #t) (#f #<eof>))
;;> 32
;;> vector-ref: index is out of range
;;>   index: 16
;;>   valid range: [0, 8]
;;>   vector: '#(#t #t #t #t #t #t #t #t #f)
;;> vector-set!: index is out of range
;;>   index: 16
;;>   valid range: [0, 8]
;;>   vector: '#(0 31 #f () #<void> 1 2 #t #<eof>)
;;> #(struct:holder #(1.0 1.0 1.0 1.0 1.0 1.0 1.0 1.0))
;;> #t
;;> (spoilt spoilt spoilt spoilt spoilt spoilt spoilt 1.0 1.0)
;;> (#(struct:point 0.0 6.9e-310) #(struct:body 2.0 -0.0 3.0) #(struct:point 1.5 1.0) #(struct:body 2.0 +nan.0 3.0) #(struct:point -inf.0 1.0) #(struct:body 2.0 5e-324 3.0) #(struct:point 6.9e-310 1.0) #(struct:body 2.0 1e+300 3.0))
;;> (#<hidden> -0.0)
;;> (#f 1 #f 3 #f 5 #f 7)
;;> 3
;;> body-mass: contract violation
;;>   expected: body?
;;>   given: (point 0.0 6.9e-310)
;;> (1.5 -0.0)
;;> 6.906900000000093e-304
;;> ((0) (1) (39999))

(define floats (list 0.0 -0.0 1.5 +nan.0 -inf.0 5e-324 6.9e-310 1e300))
(define (pick index) (exact->inexact (list-ref floats (modulo index 8))))

(define-syntax-rule (attempt body)
  (displayln (with-handlers ([exn:fail? exn-message]) body)))

(define (count) (length floats))

(let ([private (make-vector (count) 0.5)] [rows (build-vector 2 (λ (_) (make-vector 2 -0.0)))])
  (for ([index (count)]) (vector-set! private index (pick index)))
  (vector-set! (vector-ref rows 1) 0 (pick 7))
  (collect-garbage)
  (displayln (for/list ([float private]) float))
  (attempt (vector-ref private (count)))
  (attempt (vector-length (vector-ref rows (count)))))

(let ([flags (make-vector (+ (count) 1) #t)] [few (vector 0 31 #f '() (void) 1 2 3 eof)] [wide (make-vector (count) 31)])
  (vector-set! flags (count) #f)
  (vector-set! few (- (count) 1) #t)
  (vector-set! wide 1 32)
  (displayln (for/list ([index (+ (count) 1)]) (list (vector-ref flags index) (vector-ref few index))))
  (displayln (vector-ref wide (- (count) 7)))
  (attempt (vector-ref flags (* 2 (count))))
  (attempt (vector-set! few (* 2 (count)) 0)))

;; Each of these reaches code that stores something else, or that reads it whole.
(struct holder (items) #:transparent)
(define (spoil! items) (vector-set! items 0 'spoilt))
(define-syntax-rule (after (items) escape ...)
  (displayln (list (let ([items (make-vector (count) 1.0)]) escape (vector-ref items (- (count) 8))) ...)))

(after (items)
       (spoil! (car (reverse (list items))))
       (spoil! (unbox (hash-ref (hash 1 (box items)) 1)))
       (spoil! (with-handlers ([vector? values]) (raise items)))
       (spoil! (with-continuation-mark 'key items (continuation-mark-set-first #f 'key)))
       (spoil! (holder-items (car (reverse (list (holder items))))))
       ((list-ref (list spoil! void) (- (count) 8)) items)
       (apply spoil! (reverse (list items)))
       (writeln (holder items))
       (writeln (equal? items (make-vector 8 1.0))))

(struct point (x [y #:mutable]) #:transparent)
(struct body point (mass) #:transparent)
(struct hidden (x))
(define points (for/list ([index (count)]) (if (even? index) (point (pick index) 1.0) (body 2.0 (pick index) 3.0))))
(set-point-y! (car points) (pick 6))
(collect-garbage)
(writeln points)
(displayln (list (hidden (pick 1)) (hidden-x (last (list (hidden (pick 1)))))))
(displayln (for/list ([index (count)]) (index-of points (body 2.0 (pick index) 3.0))))
(displayln (hash-ref (for/hash ([one points] [index (in-naturals)]) (values one index)) (body 2.0 +nan.0 3.0)))
(attempt (body-mass (car points)))

;; A relative holds something else, so this type is not unboxed.
(struct size (width))
(struct named size (name))
(displayln (map size-width (list (size (pick 2)) (named (pick 1) "zero"))))

(define total 0.0)
(define (make-sum)
  (define sum 0.0)
  (λ (float) (set! sum (+ sum (exact->inexact float))) sum))

(define sums (list (make-sum) (make-sum)))
(for ([step 2000])
  (set! total (+ total ((list-ref sums (modulo step 2)) 6.9e-310))))
(displayln total)

;; A large vector that starts without pointers keeps those that it gets.
(define large (list (make-vector 40000 0)))
(for ([index '(0 1 39999)]) (vector-set! (car large) index (list index)))
(void (build-list 5000 values))
(displayln (filter pair? (vector->list (car large))))
