#lang racket
;; expect: output
;; How objects print and compare: by default, when they are transparent, and through interfaces with properties.
(define plain% (class object% (super-new) (field [x 1])))
(define plain<%> (interface ()))
(define plain (new plain%))
(list plain% plain<%> (class->interface plain%) plain)
(map object-name (list plain% plain<%> plain))
(printf "~a ~s ~a\n" plain (list plain) (new (contract (class/c (field [x real?])) plain% 'supplier 'user)))
(list (equal? plain (new plain%)) (equal? plain (contract (object/c (field [x real?])) plain 'supplier 'user)))

(define open% (class object% (inspect #f) (init-field x) (define y "two") (super-new)))
(define closed% (class open% (super-new) (define z 3)))
(list (new open% [x 'a]) (new closed% [x '(1)]) (object->vector (new open% [x 1])) (object->vector plain 'more))
(writeln (new open% [x 1]))
(for*/list ([type (list open% closed%)] [x '(1 2)]) (equal? (new type [x 1]) (new type [x x])))

(define money%
  (class* object% (equal<%> printable<%>)
    (init-field cents)
    (super-new)
    (define/public (equal-to? other same?) (same? cents (get-field cents other)))
    (define/public (equal-hash-code-of hash) (hash cents))
    (define/public (equal-secondary-hash-code-of hash) 1)
    (define/public (custom-display port) (fprintf port "~a cents" cents))
    (define/public (custom-write port) (fprintf port "#<money ~a>" cents))
    (define/public (custom-print port depth) (fprintf port "(money ~a)" cents))))
(define coin% (class money% (super-new) (define/override (custom-display port) (display "a coin" port))))
(define five (new money% [cents 5]))
(printf "~a ~s ~v ~a\n" five five five (new coin% [cents 5]))
(list (equal? five (new coin% [cents 5])) (equal? five (new money% [cents 6])) (equal? five plain) (is-a? five equal<%>))
(hash-ref (hash five 'found) (new money% [cents 5]) 'lost)

(define-values (prop:colour colour? colour-of) (make-struct-type-property 'colour))
(define callable<%> (interface* () ([prop:procedure (λ (object n) (send object call n))] [prop:colour 'red]) call))
(define adder% (class* object% ((interface (callable<%>))) (super-new) (define/public (call n) (+ n 1))))
(list ((new adder%) 1) (colour-of (new (class adder% (super-new)))) (colour? plain) (procedure? plain))
;;> (list #<class:plain%> #<interface:plain<%>> #<interface:plain%> (object:plain% ...))
;;> '(plain% plain<%> object:plain%)
;;> #(struct:object:plain% ...) (#(struct:object:plain% ...)) #(struct:object:plain% ...)
;;> '(#f #t)
;;> (list (object:open% 'a "two") (object:closed% '(1) "two" ...) '#(object:open% ... 1 "two") '#(object:plain% more))
;;> #(struct:object:open% 1 "two")
;;> '(#t #f #f #f)
;;> 5 cents #<money 5> (money 5) a coin
;;> '(#t #f #f #t)
;;> 'found
;;> '(2 red #f #f)
