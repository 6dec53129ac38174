package { 'sourceless': provider => rpm }
package { 'missing': provider => rpm, source => '/srv/missing.rpm' }
